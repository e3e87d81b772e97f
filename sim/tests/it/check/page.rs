//! `--html`, also as a browser lays it out.

use super::*;
use crate::support::ending_with;
use std::fs;
use std::process::Command;

const MARKUP: &str = "<script>alert(1)</script><img/src=x>\"&amp;";

/// Shows the page at a phone's width and a desktop's, with all of it unfolded, and measures it.
const VIEWER: &str = r#"<!DOCTYPE html>
<iframe src="page.html" width="360"></iframe><iframe src="page.html" width="1200"></iframe>
<script>
onload = () => {
  const views = [...document.querySelectorAll("iframe")].map(frame => {
    const page = frame.contentDocument, all = it => [...page.querySelectorAll(it)];
    all("details").forEach(it => it.open = true);
    const isInside = it => {
      const [label, svg] = [it, it.ownerSVGElement].map(it => it.getBoundingClientRect());
      return label.left >= svg.left && label.right <= svg.right && label.bottom <= svg.bottom;
    };
    return {
      overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
      pictures: all("img").map(it => it.naturalWidth > 0),
      active: all("script, iframe, link, a, object").length,
      fetched: frame.contentWindow.performance.getEntriesByType("resource").length,
      waves: all("svg").length,
      labels: all("svg text").map(it => it.textContent),
      readable: all("svg text").every(it => isInside(it) && it.getBoundingClientRect().height >= 8),
      headings: all("h1, h2").map(it => it.textContent),
      text: page.body.textContent,
    };
  });
  document.body.textContent = "VIEWS " + encodeURIComponent(JSON.stringify(views)) + " END";
};
</script>"#;

fn views_of_page(folder: &Path) -> Vec<Value> {
    fs::write(folder.join("viewer.html"), VIEWER).unwrap();
    let mut browser = Command::new("chromium");
    // The sandbox does not start for root, as in a container, and the pages are our own.
    browser.args([
        "--headless",
        "--no-sandbox",
        "--disable-gpu",
        "--allow-file-access-from-files",
    ]);
    browser.args([
        "--host-resolver-rules=MAP * ~NOTFOUND",
        "--disable-background-networking",
    ]);
    browser.arg(format!(
        "--user-data-dir={}",
        folder.join("profile").display()
    ));
    browser.arg("--dump-dom").arg(folder.join("viewer.html"));
    let output = browser.output().expect("chromium is needed");
    let dom = String::from_utf8(output.stdout).unwrap();
    let encoded = dom.split(' ').nth_back(1).unwrap_or_default();
    let mut parts = encoded.split('%');
    let mut json = parts.next().unwrap().as_bytes().to_vec();
    for part in parts {
        json.push(u8::from_str_radix(&part[..2], 16).unwrap());
        json.extend(&part.as_bytes()[2..]);
    }
    serde_json::from_slice(&json).unwrap_or_else(|_| panic!("{dom}"))
}

/// The page for a capture, which must fail.
fn page(folder: &Path, words: &str, name: &str, capture: String) -> String {
    fs::write(folder.join(name), capture).unwrap();
    let mut command = vfd(&format!("check {words} --html page.html"));
    ending_with(1, command.arg(name).current_dir(folder));
    fs::read_to_string(folder.join("page.html")).unwrap()
}

#[test]
fn a_browser_shows_it_whole_at_any_width_and_runs_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let capture =
        parallel(MARKUP.as_bytes(), 100).replace("module tb", &format!("module {MARKUP}"));
    page(folder.path(), "noritake", "<b>&\"'.vcd", capture);
    let views = views_of_page(folder.path());
    assert_eq!(views.len(), 2);
    for view in views {
        let headings = strings(&view["headings"]);
        assert!(headings[0].starts_with("Failed"));
        assert_eq!(
            headings[1..],
            ["Display", "Findings", "Set-up", "Listing", "Rules"]
        );
        assert_eq!(
            [&view["overflow"], &view["active"], &view["fetched"]],
            [0, 0, 0]
        );
        assert_eq!(view["pictures"], serde_json::json!([true]));
        assert_eq!(
            (&view["waves"], &view["readable"]),
            (&10.into(), &true.into())
        );
        let labels = strings(&view["labels"]);
        assert!(labels.contains(&"measured 100 ns") && labels.contains(&"wr-pulse ≥ 160 ns"));
        let text = view["text"].as_str().unwrap();
        assert!(
            text.contains(MARKUP) && text.contains("<b>&\"'.vcd"),
            "{text}"
        );
    }
}

#[test]
fn a_waveform_is_the_captures_own_however_late_the_finding() {
    let folder = tempfile::tempdir().unwrap();
    let late = "#5000000000 b1011010 \" #5000000500 0! #5000000623 1! #5000001000 b0 \"\n";
    let html = page(
        folder.path(),
        "flip",
        "a.vcd",
        parallel(&b"AB".repeat(2000), 300) + late,
    );
    assert_eq!(html.matches("<svg").count(), 1);
    for label in ["5A", "measured 123 ns", "tWW ≥ 250 ns", "-500 ns"] {
        assert!(html.contains(&format!(">{label}</text>")), "{label}");
    }
}

#[test]
fn noise_on_every_pin_of_the_largest_module_stays_under_2_mb() {
    let names = ["wr_n", "rd_n", "cs_n", "a0", "rxd", "busy"];
    let signals = Vec::from_iter(
        ('a'..)
            .zip(names)
            .map(|(code, name)| format!("1 {code} {name}")),
    );
    let signals = Vec::from_iter(signals.iter().map(String::as_str).chain(["8 z d"]));
    let mut capture = header(&signals).replace("tb", &"&".repeat(1000));
    let (mut rng, mut at) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..100_000 {
        at += 1u64 << rng.u32(2..19);
        capture += &format!(
            "#{at} {}{} b{:b} z\n",
            rng.u8(..2),
            rng.char('a'..='f'),
            rng.u8(..)
        );
    }
    let folder = tempfile::tempdir().unwrap();
    let html = page(folder.path(), "century-160", "a.vcd", capture);
    assert!(html.matches("<svg").count() > 100 && html.contains("lines are left out"));
    assert!(html.len() < 2_000_000, "{}", html.len());
}

#[test]
fn a_run_has_a_page_too() {
    let folder = tempfile::tempdir().unwrap();
    let script = "text \"A\"\nwait 1ms\npin cs_n 0 d 42 wr_n 0\nwait 120ns\npin wr_n 1\nexpect row 0 \"<i>\"";
    fs::write(folder.path().join("a.vfd"), script).unwrap();
    ending_with(
        1,
        vfd("run noritake a.vfd --html a.html").current_dir(&folder),
    );
    let html = fs::read_to_string(folder.path().join("a.html")).unwrap();
    for part in [
        "1 violation, 1 failed expectation",
        "measured 120 ns",
        "&lt;i&gt;",
        "Character &quot;AB&quot;",
    ] {
        assert!(html.contains(part), "{part}");
    }
}
