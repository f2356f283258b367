//! What streetlink-report released at commit e0a2893, as scripts/released_api.py writes it.

use super::*;

use report::Exported as _;
fn exported_field_files(a: report::Exported) -> Vec<PathBuf> { a.files }
fn exported_field_warnings(a: report::Exported) -> Vec<String> { a.warnings }
implements!(report::Exported: Default + Send + Sync);

use report::Format as _;
fn format_as_results() -> report::Format { report::Format::Results }
fn format_as_html() -> report::Format { report::Format::Html }
fn format_as_pdf() -> report::Format { report::Format::Pdf }
fn format_as_csv() -> report::Format { report::Format::Csv }
fn format_as_geojson() -> report::Format { report::Format::Geojson }
fn format_const_all() -> [report::Format; 5] { report::Format::ALL }
implements!(report::Format: Clone + Copy + Debug + PartialEq + Eq + Send + Sync);

use report::curves::Chart as _;
fn curves_chart_field_title(a: report::curves::Chart) -> String { a.title }
fn curves_chart_field_quantity(a: report::curves::Chart) -> String { a.quantity }
fn curves_chart_field_span(a: report::curves::Chart) -> [f64; 2] { a.span }
fn curves_chart_field_ticks(a: report::curves::Chart) -> Vec<(f64, String)> { a.ticks }
fn curves_chart_field_target(a: report::curves::Chart) -> Option<f64> { a.target }
fn curves_chart_field_curves(a: report::curves::Chart) -> Vec<report::curves::Curve> { a.curves }
implements!(report::curves::Chart: Send + Sync);

use report::curves::Curve as _;
fn curves_curve_field_label(a: report::curves::Curve) -> String { a.label }
fn curves_curve_field_series(a: report::curves::Curve) -> Option<usize> { a.series }
fn curves_curve_field_points(a: report::curves::Curve) -> Vec<report::curves::CurvePoint> { a.points }
fn curves_curve_marked<'own>(a: &'own report::curves::Curve) -> impl Iterator<Item = &'own report::curves::CurvePoint> { report::curves::Curve::marked(a) }
implements!(report::curves::Curve: Send + Sync);

use report::curves::CurvePoint as _;
fn curves_curve_point_field_x(a: report::curves::CurvePoint) -> f64 { a.x }
fn curves_curve_point_field_y(a: report::curves::CurvePoint) -> f64 { a.y }
fn curves_curve_point_field_low(a: report::curves::CurvePoint) -> f64 { a.low }
fn curves_curve_point_field_high(a: report::curves::CurvePoint) -> f64 { a.high }
implements!(report::curves::CurvePoint: Clone + Copy + Send + Sync);

use report::curves::Fates as _;
fn curves_fates_field_kinds(a: report::curves::Fates) -> Vec<Option<sim::LossCause>> { a.kinds }
fn curves_fates_field_bars(a: report::curves::Fates) -> Vec<Vec<(f64, f64)>> { a.bars }
implements!(report::curves::Fates: Send + Sync);

fn call_curves_delays(a: &study::Results) -> Option<report::curves::Chart> { report::curves::delays(a) }
fn call_curves_delivery_by_distance(a: &study::Results) -> Option<report::curves::Chart> { report::curves::delivery_by_distance(a) }
fn call_curves_delivery_by_time(a: &study::Results) -> Option<report::curves::Chart> { report::curves::delivery_by_time(a) }
fn call_curves_fates(a: &study::Results) -> Option<report::curves::Fates> { report::curves::fates(a) }
fn call_curves_reception_by_distance(a: &study::Results) -> Option<report::curves::Chart> { report::curves::reception_by_distance(a) }
fn call_export(a: &study::Results, b: &study::store::OutFolder, c: &[report::Format]) -> std::io::Result<report::Exported> { report::export(a, b, c) }
fn call_export_picture(a: &report::svg::Svg, b: &Path) -> Result<Option<String>, mapdata::InputError> { report::export_picture(a, b) }
fn call_export_units(a: &[study::Unit], b: &Path) -> Result<(), mapdata::InputError> { report::export_units(a, b) }
fn call_findings_all(a: &study::Results) -> Vec<String> { report::findings::all(a) }
fn call_findings_awareness(a: &study::Results) -> Option<String> { report::findings::awareness(a) }
fn call_findings_comparison(a: &study::Results) -> Option<String> { report::findings::comparison(a) }
fn call_findings_interval_note(a: &study::Results) -> String { report::findings::interval_note(a) }
fn call_findings_of_the_run(a: &study::Results) -> Vec<String> { report::findings::of_the_run(a) }
fn call_findings_reachability(a: &study::Results) -> Option<String> { report::findings::reachability(a) }
fn call_findings_setup(a: &study::Results) -> String { report::findings::setup(a) }
fn call_findings_streets(a: &study::Results) -> Option<String> { report::findings::streets(a) }
fn const_format_missing() -> &'static str { report::format::MISSING }
fn call_format_caption(a: &str) -> String { report::format::caption(a) }
fn call_format_count(a: u64) -> String { report::format::count(a) }
fn call_format_counted(a: u64, b: &str) -> String { report::format::counted(a, b) }
fn call_format_distance(a: f64) -> String { report::format::distance(a) }
fn call_format_estimate(a: study::Estimate, b: f64, c: usize) -> String { report::format::estimate(a, b, c) }
fn call_format_list(a: impl IntoIterator<Item: ToString>) -> String { report::format::list(a) }
fn call_format_milliseconds(a: u64) -> String { report::format::milliseconds(a) }
fn call_format_number(a: f64, b: i32) -> String { report::format::number(a, b) }
fn call_format_percent(a: f64) -> String { report::format::percent(a) }
fn call_format_round_step(a: f64) -> f64 { report::format::round_step(a) }
fn call_hazards_chart(a: &study::results::HazardResult) -> Option<report::curves::Chart> { report::hazards::chart(a) }
fn call_hazards_finding(a: &study::Results) -> Option<String> { report::hazards::finding(a) }
fn call_hazards_note(a: &study::results::HazardResult) -> String { report::hazards::note(a) }
fn call_hazards_tables(a: &study::results::HazardResult) -> Vec<report::tables::Table> { report::hazards::tables(a) }
use report::imports::Facts as _;
fn call_imports_map(a: &mapdata::MapSummary) -> report::imports::Facts { report::imports::map(a) }
fn call_imports_trace(a: &traffic::TraceSummary) -> report::imports::Facts { report::imports::trace(a) }

use report::palette::Band as _;
fn palette_band_field_label(a: report::palette::Band) -> &'static str { a.label }
fn palette_band_field_colour(a: report::palette::Band) -> report::palette::Rgb { a.colour }
fn palette_band_field_width(a: report::palette::Band) -> f32 { a.width }
fn palette_band_field_dashed(a: report::palette::Band) -> bool { a.dashed }
implements!(report::palette::Band: Clone + Copy + Debug + PartialEq + Send + Sync);

fn const_palette_reliability_bands() -> [report::palette::Band; 4] { report::palette::RELIABILITY_BANDS }
use report::palette::Rgb as _;
fn call_palette_band_of(a: f64) -> usize { report::palette::band_of(a) }
fn call_palette_fate(a: Option<sim::LossCause>) -> (&'static str, report::palette::Rgb) { report::palette::fate(a) }
fn call_palette_loss_colour(a: sim::LossCause) -> report::palette::Rgb { report::palette::loss_colour(a) }
fn call_palette_series_colour(a: usize) -> report::palette::Rgb { report::palette::series_colour(a) }
fn const_plans_note() -> &'static str { report::plans::NOTE }
fn call_plans_baselines(a: &study::results::Plan) -> Option<report::tables::Table> { report::plans::baselines(a) }
fn call_plans_chart(a: &study::results::Plan) -> Option<report::curves::Chart> { report::plans::chart(a) }
fn call_plans_check(a: &study::results::Plan) -> Vec<report::tables::Table> { report::plans::check(a) }
fn call_plans_definition(a: &study::results::Plan) -> String { report::plans::definition(a) }
fn call_plans_findings(a: &study::results::Plan) -> Vec<String> { report::plans::findings(a) }
fn call_plans_sites(a: &study::results::Plan) -> Option<report::tables::Table> { report::plans::sites(a) }
fn call_scale_bar(a: f64) -> (f64, String) { report::scale_bar(a) }
fn call_services_control_frames(a: &study::Results) -> Option<report::tables::Table> { report::services::control_frames(a) }
fn call_services_next_hops(a: &study::Results) -> Option<report::tables::Table> { report::services::next_hops(a) }
fn call_services_tables(a: &study::Results) -> Vec<report::tables::Table> { report::services::tables(a) }

use report::svg::Font as _;
fn svg_font_field_size(a: report::svg::Font) -> f64 { a.size }
fn svg_font_field_colour(a: report::svg::Font) -> report::palette::Rgb { a.colour }
fn svg_font_field_is_bold(a: report::svg::Font) -> bool { a.is_bold }
fn svg_font_field_align(a: report::svg::Font) -> f64 { a.align }
fn svg_font_new(a: f64) -> report::svg::Font { report::svg::Font::new(a) }
fn svg_font_bold(a: report::svg::Font) -> report::svg::Font { report::svg::Font::bold(a) }
fn svg_font_coloured(a: report::svg::Font, b: report::palette::Rgb) -> report::svg::Font { report::svg::Font::coloured(a, b) }
fn svg_font_aligned(a: report::svg::Font, b: f64) -> report::svg::Font { report::svg::Font::aligned(a, b) }
fn svg_font_width(a: report::svg::Font, b: &str) -> f64 { report::svg::Font::width(a, b) }
implements!(report::svg::Font: Clone + Copy + Send + Sync);

use report::svg::Svg as _;
fn svg_svg_field_width(a: report::svg::Svg) -> f64 { a.width }
fn svg_svg_field_height(a: report::svg::Svg) -> f64 { a.height }
fn svg_svg_new(a: f64, b: f64) -> report::svg::Svg { report::svg::Svg::new(a, b) }
fn svg_svg_add(a: &mut report::svg::Svg) { _ = report::svg::Svg::add(a, any()); }
fn svg_svg_rect(a: &mut report::svg::Svg, b: [f64; 4], c: report::palette::Rgb) { _ = report::svg::Svg::rect(a, b, c); }
fn svg_svg_text(a: &mut report::svg::Svg, b: [f64; 2], c: &str, d: report::svg::Font) { _ = report::svg::Svg::text(a, b, c, d); }
fn svg_svg_place(a: &mut report::svg::Svg, b: &report::svg::Svg, c: [f64; 2], d: f64) { _ = report::svg::Svg::place(a, b, c, d); }
fn svg_svg_place_cut(a: &mut report::svg::Svg, b: &report::svg::Svg, c: [f64; 2]) { _ = report::svg::Svg::place_cut(a, b, c); }
implements!(report::svg::Svg: Clone + Default + Send + Sync);

fn call_sweeps_charts(a: &study::results::SweepResult) -> Vec<report::curves::Chart> { report::sweeps::charts(a) }
fn call_sweeps_findings(a: &study::results::SweepResult) -> Vec<String> { report::sweeps::findings(a) }
fn call_sweeps_needs(a: &study::results::SweepResult) -> Option<report::tables::Table> { report::sweeps::needs(a) }
fn call_sweeps_quantity(a: &study::Swept) -> String { report::sweeps::quantity(a) }
fn call_sweeps_scale(a: &study::Swept) -> f64 { report::sweeps::scale(a) }
fn call_sweeps_tables(a: &study::results::SweepResult) -> Vec<report::tables::Table> { report::sweeps::tables(a) }

use report::tables::Row as _;
fn tables_row_field_label(a: report::tables::Row) -> String { a.label }
fn tables_row_field_help(a: report::tables::Row) -> &'static str { a.help }
fn tables_row_field_cells(a: report::tables::Row) -> Vec<String> { a.cells }
implements!(report::tables::Row: Clone + Debug + Send + Sync);

use report::tables::Table as _;
fn tables_table_field_columns(a: report::tables::Table) -> Vec<String> { a.columns }
fn tables_table_field_rows(a: report::tables::Table) -> Vec<report::tables::Row> { a.rows }
implements!(report::tables::Table: Clone + Debug + Send + Sync);

fn call_tables_awareness(a: &study::Results) -> Option<report::tables::Table> { report::tables::awareness(a) }
fn call_tables_beliefs(a: &study::Results) -> Vec<report::tables::Table> { report::tables::beliefs(a) }
fn call_tables_by_distance(a: &study::Results) -> Vec<report::tables::Table> { report::tables::by_distance(a) }
fn call_tables_bytes_on_air(a: &study::Results) -> Option<report::tables::Table> { report::tables::bytes_on_air(a) }
fn call_tables_comparison(a: &study::Results) -> Option<report::tables::Table> { report::tables::comparison(a) }
fn call_tables_connectivity(a: &study::Results) -> report::tables::Table { report::tables::connectivity(a) }
fn call_tables_differences(a: &study::Results) -> Option<report::tables::Table> { report::tables::differences(a) }
fn call_tables_inside_protocols(a: &study::Results) -> Vec<report::tables::Table> { report::tables::inside_protocols(a) }
fn call_tables_losses(a: &study::Results) -> Option<report::tables::Table> { report::tables::losses(a) }
