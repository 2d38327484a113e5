//! The SVG document and its text. Lengths are in pixels, with y downwards.

pub(super) const INK: &str = "#222";
pub(super) const FONT_SIZE: f64 = 13.0;
pub(super) const LINE_HEIGHT: f64 = 17.0;
pub(super) const MARGIN: f64 = 14.0;
const TITLE_SIZE: f64 = 15.0;
const TITLE_LINES: usize = 3;

#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
    /// Centred, and read from the bottom up.
    Upright,
}

pub(super) struct Svg {
    width: f64,
    title: String,
    body: String,
}

impl Svg {
    /// A picture with its title, and the height at which the rest may start.
    pub fn titled(title: &str, width: f64) -> (Self, f64) {
        let lines = wrap(title, (width - 2.0 * MARGIN) * FONT_SIZE / TITLE_SIZE, TITLE_LINES);
        let mut svg = Self { width, title: escape(&lines.join(" ")), body: String::new() };
        svg.push(&format!(r#"<g font-size="{TITLE_SIZE}">"#));
        let mut y = MARGIN - 4.0;
        for line in &lines {
            svg.text(line, [width / 2.0, y + 10.0], Anchor::Middle);
            y += 20.0;
        }
        svg.push("</g>");
        (svg, y + MARGIN)
    }

    pub fn push(&mut self, element: &str) {
        self.body.push_str(element);
        self.body.push('\n');
    }

    /// One line of text, with its middle at the height `y`.
    pub fn text(&mut self, text: &str, [x, y]: [f64; 2], anchor: Anchor) {
        let to_baseline = 0.35 * FONT_SIZE;
        let at = format!(r#"x="{x:.0}" y="{:.0}""#, y + to_baseline);
        let place = match anchor {
            Anchor::Start => at,
            Anchor::Middle => format!(r#"{at} text-anchor="middle""#),
            Anchor::End => format!(r#"{at} text-anchor="end""#),
            Anchor::Upright => {
                format!(r#"transform="translate({:.0} {y:.0}) rotate(-90)" text-anchor="middle""#, x + to_baseline)
            }
        };
        self.push(&format!("<text {place}>{}</text>", escape(text)));
    }

    pub fn finish(self, height: f64) -> String {
        let Self { width, title, body } = self;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width:.0}\" height=\"{height:.0}\" \
             viewBox=\"0 0 {width:.0} {height:.0}\" role=\"img\" font-family=\"Helvetica,Arial,sans-serif\" \
             font-size=\"{FONT_SIZE}\" fill=\"{INK}\" stroke-linejoin=\"round\">\n<title>{title}</title>\n\
             <rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n{body}</svg>\n"
        )
    }
}

/// Text that is safe in XML. Characters that XML forbids, and other controls, become U+FFFD.
fn escape(text: &str) -> String {
    let forbidden = |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}');
    crate::report::text::with_entities(&text.replace(forbidden, "\u{fffd}"))
}

/// A generous estimate: the viewer chooses the font.
pub(super) fn width_of(text: &str) -> f64 {
    text.chars().map(letter_width).sum()
}

fn letter_width(letter: char) -> f64 {
    let ems = match letter {
        ' ' | '.' | ',' | ':' | ';' | '(' | ')' | '/' | '|' | 'f' | 'i' | 'j' | 'l' | 'r' | 't' | 'I' => 0.32,
        'm' | 'w' | 'M' | 'W' | '%' | '\u{2e80}'.. => 0.95,
        'A'..='Z' => 0.72,
        _ => 0.58,
    };
    ems * FONT_SIZE
}

/// Breaks text into at most `most_lines` of the given width. An ellipsis stands for what does not fit.
pub(super) fn wrap(text: &str, width: f64, most_lines: usize) -> Vec<String> {
    let spaced = text.split_whitespace().collect::<Vec<_>>().join(" ");
    let (mut rest, mut lines) = (spaced.as_str(), Vec::new());
    while !rest.is_empty() && lines.len() < most_lines {
        let mut used = 0.0;
        let overflow = rest.char_indices().find(|&(index, letter)| {
            used += letter_width(letter);
            index > 0 && used > width
        });
        let end = overflow.map_or(rest.len(), |(index, _)| rest[..index].rfind(' ').unwrap_or(index));
        let cut_short = end < rest.len() && lines.len() + 1 == most_lines;
        lines.push(format!("{}{}", &rest[..end], if cut_short { "…" } else { "" }));
        rest = rest[end..].trim_start();
    }
    lines
}
