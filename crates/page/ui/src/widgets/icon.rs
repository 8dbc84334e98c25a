//! Line icons on a 24 by 24 square.

use leptos::prelude::*;

pub const ADD: &str = "M12 5v14M5 12h14";
pub const CLOSE: &str = "M6 6l12 12M18 6L6 18";
pub const CHAIN: &str = "M4 6h10M7 12h10M10 18h10";
pub const DOWN: &str = "M6 9l6 6 6-6";
pub const DOWNLOAD: &str = "M12 4v11M7 11l5 5 5-5M5 20h14";
pub const EDIT: &str = "M4 20l1-5L16 4l4 4L9 19zM14 6l4 4";
pub const BARS: &str = "M5 20v-8M12 20V5M19 20V9";
pub const BOOK: &str = "M6 3h13v18H6zM3 8h5M3 16h5M11 8h5";
pub const BOX: &str = "M7 8h10v8H7zM7 12h10M12 3v5M12 16v5";
pub const HEATMAP: &str = "M4 4h16v16H4zM4 12h16M12 4v16M8 8h.1M16 16h.1";
pub const HISTOGRAM: &str = "M3 20v-7h6v7M9 20V5h6v15M15 20V10h6v10z";
pub const LINE: &str = "M3 17l6-8 5 5 7-9";
pub const SCATTER: &str = "M4 4v16h16M9 15h.1M12 10h.1M16 13h.1M19 6h.1";
pub const CAP: &str = "M2 9l10-5 10 5-10 5zM6 11v6c3 3 9 3 12 0v-6M22 9v6";
pub const CHECK: &str = "M5 13l4 4L19 7";
pub const CLOCK: &str = "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M12 7v5l3 2";
pub const CLOUD: &str = "M7 18a4 4 0 0 1 0-8 5.5 5.5 0 0 1 10.5-1 4.5 4.5 0 0 1-.5 9z";
pub const INFO: &str = "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M12 11v5M12 8h.1";
pub const WARNING: &str = "M12 4l9 16H3zM12 10v4M12 17h.1";
pub const CODE: &str = "M8 7l-5 5 5 5M16 7l5 5-5 5";
pub const DATABASE: &str = "M5 6c0-4 14-4 14 0s-14 4-14 0v12c0 4 14 4 14 0V6M5 12c0 4 14 4 14 0";
pub const DOTS: &str = "M4.5 12h1M11.5 12h1M18.5 12h1";
pub const EXPAND: &str = "M14 4h6v6M20 4l-6 6M10 20H4v-6M4 20l6-6";
pub const FILE: &str = "M6 3h8l5 5v13H6zM14 3v5h5";
pub const FIT: &str = "M4 4v16h16M8 16l12-9M9 10h.1M16 15h.1M13 6h.1";
pub const FOLDER: &str = "M3 5h6l2 3h10v11H3z";
pub const HELP: &str =
    "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18M9.5 9.5a2.5 2.5 0 1 1 3.5 2.3c-.7.4-1 .9-1 1.7M12 16.5h.1";
pub const BRACES: &str = "M9 4c-5 0 0 8-5 8 5 0 0 8 5 8M15 4c5 0 0 8 5 8-5 0 0 8-5 8";
pub const KEYBOARD: &str = "M3 6h18v12H3zM7 10h.1M12 10h.1M17 10h.1M8 14h8";
pub const PANEL: &str = "M3 5h18v14H3zM9 5v14";
pub const PLAY_ALL: &str = "M4 6l8 6-8 6zM13 6l8 6-8 6z";
pub const PULSE: &str = "M3 12h4l3-8 4 16 3-8h4";
pub const RESTART: &str = "M19 13a7 7 0 1 1-2-6l2 2M19 4v5h-5";
pub const TEXT: &str = "M5 7V5h14v2M12 5v14M9 19h6";
pub const LINK: &str = "M10 14l4-4M11 7l2-2a4 4 0 0 1 6 6l-2 2M13 17l-2 2a4 4 0 0 1-6-6l2-2";
pub const MOON: &str = "M20 14A8 8 0 1 1 10 4a7 7 0 0 0 10 10z";
pub const PLAY: &str = "M7 5l12 7-12 7z";
pub const REDO: &str = "M15 5l5 5-5 5M20 10H9a5 5 0 0 0 0 10h3";
pub const REMOVE: &str = "M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13";
pub const STOP: &str = "M6 6h12v12H6z";
pub const SUN: &str = "M12 8a4 4 0 1 0 0 8 4 4 0 0 0 0-8M12 2v2M12 20v2M2 12h2M20 12h2M5 5l1.5 1.5M19 5l-1.5 1.5M5 19l1.5-1.5M19 19l-1.5-1.5";
pub const TABLE: &str = "M4 5h16v14H4zM4 10h16M10 10v9";
pub const UNDO: &str = "M9 5l-5 5 5 5M4 10h11a5 5 0 0 1 0 10h-3";
pub const UP: &str = "M6 15l6-6 6 6";
pub const UPLOAD: &str = "M12 16V5M7 9l5-5 5 5M5 20h14";

/// An empty path draws nothing.
pub fn icon(path: &'static str) -> AnyView {
    super::when(!path.is_empty(), || {
        view! { <svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=path /></svg> }.into_any()
    })
}
