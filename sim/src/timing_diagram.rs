//! Timing diagrams as SVG, for `docs/rules.md` and the report page.

use vfd_model::Time;

// In pixels.
const MARGIN: i32 = 16;
const HEADING: i32 = 52;
const SWING: i32 = 24;
const SLOPE: i32 = 3;
const SPAN_ROW: i32 = 30;
const GAP: i32 = 18;
/// A generous width of a label's letter.
const LETTER: i32 = 7;

const INK: &str = "#1f2328";
const FAINT: &str = "#6e7781";
pub const HOST: &str = "#0550ae";
pub const MODULE: &str = "#b04a00";
const CENTRED: &str = "text-anchor=\"middle\"";

/// A lane's first level, and its changes.
#[derive(Clone, Debug)]
pub struct Wave {
    pub first: u8,
    pub changes: Vec<(Time, u8)>,
}

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    Line,
    /// With the level that is drawn as floating.
    Bus(Option<u8>),
}

/// An arrow between two instants.
#[derive(Clone, Debug)]
pub struct Span {
    pub ends: (Time, Time),
    pub label: String,
    pub colour: &'static str,
}

/// The room on either side of the instants, in pixels.
#[derive(Clone, Copy, Debug)]
pub struct Borders {
    pub names: i32,
    /// Of each wave, before its first instant and after its last.
    pub lead: i32,
}

impl Borders {
    pub fn width(self) -> i32 {
        self.names + 2 * self.lead + MARGIN
    }
}

/// Its text is markup, and none of it is a user's.
pub struct Sheet {
    title: String,
    /// Each instant, and how far it is from the first.
    columns: Vec<(Time, i32)>,
    borders: Borders,
    width: i32,
    top: i32,
    bottom: i32,
    body: String,
}

impl Sheet {
    /// `gap` gives the pixels between two neighbours of `instants`, which are in order.
    pub fn new(
        title: &str,
        borders: Borders,
        instants: &[Time],
        gap: impl Fn(Time) -> i32,
    ) -> Sheet {
        let mut columns: Vec<(Time, i32)> = Vec::new();
        for &at in instants {
            let x = columns.last().map_or(0, |&(last, x)| x + gap(at - last));
            columns.push((at, x));
        }
        Sheet {
            title: title.into(),
            width: borders.width() + columns.last().map_or(0, |it| it.1),
            columns,
            borders,
            top: MARGIN,
            bottom: MARGIN,
            body: String::new(),
        }
    }

    /// Shows the title above the lanes.
    pub fn with_heading(mut self) -> Sheet {
        (self.top, self.bottom) = (HEADING, HEADING);
        self
    }

    pub fn width(&self) -> i32 {
        self.width
    }

    fn x(&self, at: Time) -> i32 {
        let column = self.columns.iter().find(|it| it.0 >= at);
        self.borders.names + self.borders.lead + column.map_or(0, |it| it.1)
    }

    fn text(&mut self, (x, y): (i32, i32), colour: &str, style: &str, text: &str) {
        self.body +=
            &format!("<text x=\"{x}\" y=\"{y}\" fill=\"{colour}\" {style}>{text}</text>\n");
    }

    fn path(&mut self, path: &str, colour: &str, fill: &str, width: f32) {
        self.body += &format!(
            "<path d=\"{path}\" stroke=\"{colour}\" fill=\"{fill}\" stroke-width=\"{width}\"/>\n"
        );
    }

    /// Adds a row, with these arrows under it.
    pub fn lane(&mut self, name: &str, shape: Shape, wave: &Wave, spans: &[Span]) {
        let top = self.bottom;
        self.text(
            (MARGIN, top + SWING / 2 + 4),
            INK,
            "font-weight=\"bold\"",
            name,
        );
        match shape {
            Shape::Line => self.line(top, wave),
            Shape::Bus(floating) => self.bus(top, wave, floating),
        }
        self.bottom = self.spans(top + SWING, spans) + GAP;
    }

    fn line(&mut self, top: i32, wave: &Wave) {
        let y = |level: u8| if level == 0 { top + SWING } else { top };
        let mut path = format!("M{} {}", self.borders.names, y(wave.first));
        for &(at, level) in &wave.changes {
            let x = self.x(at);
            path += &format!("H{}L{} {}", x - SLOPE, x + SLOPE, y(level));
        }
        self.path(&format!("{path}H{}", self.width - MARGIN), INK, "none", 1.6);
    }

    fn bus(&mut self, top: i32, wave: &Wave, floating: Option<u8>) {
        let changes = wave.changes.iter().map(|&(at, level)| (self.x(at), level));
        let starts: Vec<(i32, u8)> = std::iter::once((self.borders.names, wave.first))
            .chain(changes)
            .collect();
        let ends = starts
            .iter()
            .skip(1)
            .map(|&(x, _)| x)
            .chain([self.width - MARGIN]);
        let (middle, bottom) = (top + SWING / 2, top + SWING);
        for (&(left, level), right) in starts.iter().zip(ends) {
            if Some(level) == floating {
                self.path(&format!("M{left} {middle}H{right}"), INK, "none", 1.6);
                continue;
            }
            let (from, to) = (left + SLOPE, right - SLOPE);
            let outline = format!(
                "M{left} {middle}L{from} {top}H{to}L{right} {middle}L{to} {bottom}H{from}Z"
            );
            self.path(&outline, INK, "#eaeef2", 1.6);
            let centre = ((left + right) / 2, middle + 4);
            self.text(centre, INK, CENTRED, &format!("{level:02X}"));
        }
    }

    /// Draws them in as few rows as they fit. Returns the bottom.
    fn spans(&mut self, top: i32, spans: &[Span]) -> i32 {
        // The row and the extent of each label, and of each arrow.
        let mut taken: Vec<(i32, [(i32, i32); 2])> = Vec::new();
        for Span {
            ends,
            label,
            colour,
        } in spans
        {
            let (left, right) = (self.x(ends.0.min(ends.1)), self.x(ends.0.max(ends.1)));
            let half = half_width(label);
            let centre = ((left + right) / 2).min(self.width - half).max(half);
            let extents = [(centre - half, centre + half), (left, right)];
            let overlaps = |(a, b): (&(i32, i32), (i32, i32))| a.0 < b.1 && b.0 < a.1;
            let clashes = |row| {
                (taken.iter()).any(|it| it.0 == row && it.1.iter().zip(extents).any(overlaps))
            };
            let row = (1..).find(|&row| !clashes(row)).unwrap_or_default();
            taken.push((row, extents));

            let y = top + row * SPAN_ROW - 4;
            // Where there is no room between the ends, the heads point at them from outside.
            let head = if right - left < 14 { -7 } else { 7 };
            let heads = format!("M{left} {y}l{head} -3v6ZM{right} {y}l{} -3v6Z", -head);
            self.path(&format!("M{left} {y}H{right}{heads}"), colour, colour, 1.0);
            self.body += &format!(
                "<rect x=\"{}\" y=\"{}\" width=\"{}\" height=\"14\" fill=\"white\"/>\n",
                centre - half,
                y - 18,
                2 * half
            );
            self.text((centre, y - 7), colour, CENTRED, label);
        }
        top + SPAN_ROW * taken.iter().map(|it| it.0).max().unwrap_or(0)
    }

    /// A dashed line through all the lanes so far, behind them.
    pub fn mark(&mut self, at: Time, colour: &str) {
        let (x, top, bottom) = (self.x(at), self.top - 8, self.bottom);
        let line = format!(
            "<path d=\"M{x} {top}V{bottom}\" stroke=\"{colour}\" stroke-dasharray=\"4 3\"/>\n"
        );
        self.body.insert_str(0, &line);
    }

    /// Covers all the lanes at an instant that stands for changes that are left out.
    pub fn tear(&mut self, at: Time) {
        let (x, top, bottom) = (self.x(at) - 5, self.top - 8, self.bottom);
        self.path(
            &format!("M{x} {top}h10V{bottom}h-10Z"),
            "#afb8c1",
            "#d0d7de",
            1.0,
        );
    }

    /// `label` names the instants, as many as have room beside that of `zero`; `key` is a last line.
    pub fn finish(
        mut self,
        zero: Time,
        label: impl Fn(Time) -> Option<String>,
        key: Option<&str>,
    ) -> String {
        let (width, bottom) = (self.width, self.bottom);
        let (drawing, title) = (std::mem::take(&mut self.body), self.title.clone());
        if self.top == HEADING {
            self.text(
                (MARGIN, 28),
                INK,
                "font-size=\"16\" font-weight=\"bold\"",
                &title,
            );
        }
        let extent = |x: i32, label: &str| (x - half_width(label), x + half_width(label));
        let mut taken = Vec::from_iter(label(zero).map(|it| extent(self.x(zero), &it)));
        for (at, _) in self.columns.clone() {
            let (x, Some(label)) = (self.x(at), label(at)) else {
                continue;
            };
            let (left, right) = extent(x, &label);
            if at != zero && taken.iter().any(|it| left < it.1 && it.0 < right) {
                continue;
            }
            taken.push((left, right));
            self.path(
                &format!("M{x} {}V{bottom}", self.top - 8),
                "#d0d7de",
                "none",
                1.0,
            );
            self.text((x, bottom + 14), FAINT, CENTRED, &label);
        }
        if let Some(key) = key {
            self.text((MARGIN, bottom + 42), FAINT, "xml:space=\"preserve\"", key);
        }
        let height = bottom + if key.is_some() { 56 } else { 24 };
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"12\">\n\
             <title>{title}</title>\n<rect width=\"{width}\" height=\"{height}\" fill=\"white\"/>\n{}{drawing}</svg>\n",
            self.body
        )
    }
}

fn half_width(label: &str) -> i32 {
    label.chars().count() as i32 * LETTER / 2
}
