//! Map tiles from a server, which the user has to turn on. Only those in view are asked for.

use std::path::Path;
use std::time::{Duration, Instant};

use egui::Context;
use walkers::sources::{Attribution, TileSource};
use walkers::{HeaderValue, HttpOptions, HttpTiles, MaxParallelDownloads, TileId, TilePiece, Tiles};

use crate::gui::tile_settings::TileSettings;

const USER_AGENT: &str = concat!("Streetlink/", env!("CARGO_PKG_VERSION"), " (vehicle network planning, desktop)");
/// A server that has sent nothing for this long is said not to answer.
const PATIENCE: Duration = Duration::from_secs(4);

impl TileSource for TileSettings {
    fn tile_url(&self, tile: TileId) -> String {
        let parts = [("{z}", tile.zoom.into()), ("{x}", tile.x), ("{y}", tile.y)];
        parts.into_iter().fold(self.address.trim().to_owned(), |url, (part, number): (_, u32)| {
            url.replace(part, &number.to_string())
        })
    }

    /// The map paints the credit itself.
    fn attribution(&self) -> Attribution {
        Attribution { text: "", url: "", logo_light: None, logo_dark: None }
    }
}

/// Walkers keeps failures to itself, so this watches what it can draw.
pub(super) struct TileLayer {
    pub(super) settings: TileSettings,
    /// `None` if this computer has no certificates to check a server's against.
    tiles: Option<HttpTiles>,
    /// Whether any tile could be drawn since the last [`Self::poll`].
    has_drawn: bool,
    last_drawn: Instant,
}

impl TileLayer {
    pub(super) fn new(context: &Context, settings: TileSettings, cache: Option<&Path>) -> Self {
        #[expect(
            deprecated,
            reason = "it lacks only post-quantum ciphers, and builds far sooner than the other provider"
        )]
        let _ = rustls::crypto::ring::default_provider().install_default();
        let options = HttpOptions {
            cache: cache.map(|folder| folder.join("tiles")),
            user_agent: Some(HeaderValue::from_static(USER_AGENT)),
            max_parallel_downloads: MaxParallelDownloads::value_manually_confirmed_with_provider_limits(2),
            ..HttpOptions::default()
        };
        // Walkers panics if it cannot set up its client.
        let connect =
            std::panic::AssertUnwindSafe(|| HttpTiles::with_options(settings.clone(), options, context.clone()));
        Self { tiles: std::panic::catch_unwind(connect).ok(), settings, has_drawn: false, last_drawn: Instant::now() }
    }

    /// Once a frame: whether the last frame had tiles, and whether the server seems dead.
    pub(super) fn poll(&mut self, context: &Context) -> [bool; 2] {
        let has_drawn = std::mem::take(&mut self.has_drawn);
        if has_drawn {
            self.last_drawn = Instant::now();
        } else if self.last_drawn.elapsed() <= PATIENCE {
            context.request_repaint_after(Duration::from_millis(200));
        }
        [has_drawn, self.last_drawn.elapsed() > PATIENCE]
    }
}

impl Tiles for TileLayer {
    fn at(&mut self, tile: TileId) -> Option<TilePiece> {
        self.tiles.as_mut()?.at(tile).inspect(|_| self.has_drawn = true)
    }

    fn attribution(&self) -> Attribution {
        self.settings.attribution()
    }

    fn tile_size(&self) -> u32 {
        self.settings.tile_size()
    }
}
