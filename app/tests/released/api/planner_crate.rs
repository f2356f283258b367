//! What streetlink-planner released at commit e0a2893, as scripts/released_api.py writes it.

use super::*;

fn call_check(a: &study::Inputs, b: &mut study::results::Plan, c: &str, d: Option<usize>, e: &study::Progress) -> Result<Option<study::Results>, mapdata::InputError> { planner::check(a, b, c, d, e) }
fn call_plan(a: &study::Inputs, b: &str, c: Option<usize>, d: &study::Progress) -> Result<Option<study::results::Plan>, mapdata::InputError> { planner::plan(a, b, c, d) }
fn call_setting(a: &study::Inputs, b: &str, c: Option<usize>, d: &study::Progress) -> Result<Option<study::Results>, mapdata::InputError> { planner::setting(a, b, c, d) }
