//! The chart of the race.

use crate::programs::{Outcome, mean_ratio};

const LABELS: f64 = 330.0;
const BARS: f64 = 340.0;
const TOP: usize = 66;
const ROW: usize = 22;

/// One bar for each problem: our time as a share of the fastest peer's.
pub fn svg(outcomes: &[Outcome]) -> String {
    let unit = BARS / outcomes.iter().map(Outcome::ratio).fold(1.0, f64::max);
    let (width, bottom) = (LABELS + BARS + 60.0, TOP + ROW * outcomes.len());
    let (height, par, mean) = (bottom + 30, LABELS + unit, mean_ratio(outcomes));
    let mut lines = vec![
        format!(r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" font-family="sans-serif" font-size="13" fill="#222">"##),
        format!(r##"<rect width="{width}" height="{height}" fill="#fff"/>"##),
        r#"<text x="14" y="26" font-size="16" font-weight="bold">Time as a share of the fastest C++ solution's</text>"#.into(),
        format!(r#"<text x="14" y="46">Library Checker, whole process, one thread. Shorter is faster. Geometric mean {mean:.2}.</text>"#),
        format!(r##"<path d="M{par:.1} {}V{bottom}" stroke="#999" stroke-dasharray="4 3"/>"##, TOP - 6),
        format!(r#"<text x="{par:.1}" y="{}" text-anchor="middle">fastest peer</text>"#, bottom + 16),
    ];
    for (row, outcome) in outcomes.iter().enumerate() {
        let (ratio, top) = (outcome.ratio(), TOP + ROW * row);
        let (length, baseline) = (ratio * unit, top + 13);
        let colour = if ratio <= 1.0 { "#2b7bba" } else { "#d9531e" };
        let problem = outcome.problem.replace('&', "&amp;").replace('<', "&lt;");
        lines.extend([
            format!(r#"<text x="{}" y="{baseline}" text-anchor="end">{problem}</text>"#, LABELS - 8.0),
            format!(r#"<rect x="{LABELS}" y="{top}" width="{length:.1}" height="17" fill="{colour}"/>"#),
            format!(r##"<text x="{:.1}" y="{baseline}" text-anchor="end" fill="#fff">{ratio:.2}</text>"##, LABELS + length - 5.0),
        ]);
    }
    lines.join("\n") + "\n</svg>\n"
}
