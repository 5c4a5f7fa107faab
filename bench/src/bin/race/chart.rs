//! The race as a picture: for each problem, our time and the best peer's on a logarithmic axis.

use sagbi_bench::rounded;

use crate::Row;

const LEFT: f64 = 150.0;
const DECADE: f64 = 90.0;
const LINE: usize = 24;
const OURS: &str = "#0b6e99";
const THEIRS: &str = "#c4561d";

pub(crate) fn svg(rows: &[Row]) -> String {
    let x = |seconds: f64| LEFT + DECADE * (seconds.log10() + 3.0).clamp(0.0, 6.0);
    let raced: Vec<_> = rows
        .iter()
        .filter_map(|row| Some((row, row.best.as_ref()?)))
        .collect();
    let bottom = 50 + LINE * raced.len();
    let mut parts = vec![format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="760" height="{}" font-family="sans-serif" font-size="13">
<rect width="100%" height="100%" fill="white"/>
<text x="{LEFT}" y="22" fill="{OURS}">● sagbi</text>
<text x="240" y="22" fill="{THEIRS}">● best peer</text>
<text x="350" y="22" fill="{THEIRS}">○ no peer finished by then</text>"#,
        bottom + 28
    )];
    for (decade, label) in (0..).zip(["1 ms", "10 ms", "0.1 s", "1 s", "10 s", "100 s"]) {
        let at = LEFT + DECADE * f64::from(decade);
        parts.push(format!(
            r##"<path d="M{at} 36V{bottom}" stroke="#ddd"/><text x="{at}" y="{}" text-anchor="middle">{label}</text>"##,
            bottom + 16
        ));
    }
    for (k, (row, best)) in raced.iter().enumerate() {
        let (y, ours, theirs) = (54 + LINE * k, x(row.ours.seconds), x(best.seconds));
        let (fill, over) = if best.memory.is_some() {
            (THEIRS, "")
        } else {
            ("white", "over ")
        };
        parts.push(format!(
            r##"<text x="{}" y="{text}" text-anchor="end">{}</text><path d="M{ours:.1} {y}H{theirs:.1}" stroke="#999"/>
<circle cx="{ours:.1}" cy="{y}" r="5" fill="{OURS}"/><circle cx="{theirs:.1}" cy="{y}" r="5" fill="{fill}" stroke="{THEIRS}"/>
<text x="{:.1}" y="{text}">{over}{}×</text>"##,
            LEFT - 12.0,
            row.name,
            theirs + 12.0,
            rounded(best.seconds / row.ours.seconds),
            text = y + 4
        ));
    }
    parts.join("\n") + "\n</svg>\n"
}
