//! Map tiles, from a server of the test's own on the loopback address.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::sync::{Arc, Mutex};

use super::*;

const CREDIT: &str = "Test tiles";

/// Answers every request with one green pixel. Gives its port, and the head of each request.
fn serve() -> (u16, Arc<Mutex<Vec<String>>>) {
    let (listener, requests) = (TcpListener::bind("127.0.0.1:0").unwrap(), Arc::<Mutex<Vec<String>>>::default());
    let (port, log, mut png) = (listener.local_addr().unwrap().port(), requests.clone(), Vec::new());
    let pixel = image::RgbImage::from_pixel(1, 1, [0, 255, 0].into());
    pixel.write_to(&mut std::io::Cursor::new(&mut png), image::ImageFormat::Png).unwrap();
    std::thread::spawn(move || {
        for mut stream in listener.incoming().flatten() {
            let head: Vec<String> =
                BufReader::new(&stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
            log.lock().unwrap().push(head.join("\n").to_lowercase());
            let fields = format!("Content-Length: {}\r\nCache-Control: max-age=3600\r\nConnection: close", png.len());
            let _ = stream.write_all(&[format!("HTTP/1.1 200 OK\r\n{fields}\r\n\r\n").as_bytes(), &png].concat());
        }
    });
    (port, requests)
}

fn set_address(window: &mut Window, address: &str) {
    window.click_each(&["View", "Map tiles…"]);
    window.fill("Address", address);
    window.fill("Credit", CREDIT);
}

/// The tiles that have been painted, if their credit has too.
fn painted_tiles(window: &Window) -> usize {
    fn count(shape: &egui::Shape) -> usize {
        match shape {
            egui::Shape::Vec(shapes) => shapes.iter().map(count).sum(),
            other => usize::from(other.texture_id() != egui::TextureId::default()),
        }
    }
    let shapes = || window.0.output().shapes.iter().map(|clipped| &clipped.shape);
    let has_credit =
        shapes().any(|shape| matches!(shape, egui::Shape::Text(text) if text.galley.text().contains(CREDIT)));
    if has_credit { shapes().map(count).sum() } else { 0 }
}

#[test]
fn tiles_are_fetched_only_when_turned_on_under_our_name_and_only_once() {
    let (folder, (port, requests)) = (folder(), serve());
    let mut window = Window::open(&folder, None);
    set_address(&mut window, &format!("http://127.0.0.1:{port}/{{z}}/{{x}}/{{y}}.png"));
    window.click("OK");
    window.0.run_steps(20);
    assert!(requests.lock().unwrap().is_empty());

    window.click_each(&["View", "Map tiles…", "Show tiles under the map", "OK"]);
    // The map's rectangle takes at least this many tiles, whose sides are at most 363 points.
    window.wait_until("tiles", |window| painted_tiles(window) >= 6);
    for _ in 0..50 {
        std::thread::sleep(Duration::from_millis(20));
        window.0.step();
    }
    let (first, painted) = (requests.lock().unwrap().clone(), painted_tiles(&window));
    assert!(
        first.iter().all(|head| head.starts_with("get /1") && head.contains("user-agent: streetlink/")),
        "{first:?}"
    );
    assert!(first.len() <= 2 * painted, "tiles out of view were fetched");
    drop(window);

    let mut window = Window::open(&folder, None);
    window.wait_until("cached tiles", |window| painted_tiles(window) >= painted);
    let paths: Vec<String> =
        requests.lock().unwrap().iter().filter_map(|head| head.lines().next()).map(str::to_owned).collect();
    assert_eq!(paths.len(), paths.iter().collect::<std::collections::BTreeSet<_>>().len(), "a tile was fetched twice");
}

#[test]
fn dead_server_is_named_and_the_map_works_on() {
    // It takes every connection, and hangs up.
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let host = listener.local_addr().unwrap();
    std::thread::spawn(move || listener.incoming().for_each(drop));
    let folder = folder();
    let mut window = Window::open(&folder, None);
    set_address(&mut window, &format!("{host}/tiles"));
    assert!(window.shows("Give an address such as") && window.control("OK").accesskit_node().is_disabled());
    window.fill("Address", &format!("http://{host}/{{z}}/{{x}}/{{y}}.png"));
    window.click_each(&["Show tiles under the map", "OK"]);
    window.wait_for(&format!("No tiles come from {host}"));
    window.click("Reliability");
    assert!(window.shows("90–100%") && painted_tiles(&window) == 0);
}
