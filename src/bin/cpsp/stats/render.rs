//! The counts as text and as JSON.

use cpsp::lenient::Regions;
use cpsp::{Country, Verdict};
use serde_json::{Map, Value, json};
use unicode_width::UnicodeWidthStr;

use super::counts::{Counts, Histogram};
use crate::names::Names;
use crate::show;
use crate::show::text::count;

const BAR_WIDTH: u64 = 24;

pub(super) fn text(counts: &Counts, names: &Names<'_>) -> String {
    let mut text = count(counts.entries, "entry") + "\n";
    if counts.entries > 0 {
        text += &section("Country", &rows(&counts.countries, country_label));
        text += &section("Region", &rows(&counts.regions, |id| names.region_label(id).into()));
        text += &section(
            "Service",
            &counts.services().map(|(name, count)| (name.to_owned(), count)).collect::<Vec<_>>(),
        );
    }
    text
}

fn country_label(id: u32) -> String {
    Country::from_id(id).map_or_else(|| format!("#{id}"), |country| format!("{country} ({id})"))
}

fn rows(histogram: &Histogram, label: impl Fn(u32) -> String) -> Vec<(String, u64)> {
    let others = (histogram.others > 0).then(|| ("(others)".to_owned(), histogram.others));
    histogram.ranked().into_iter().map(|(key, count)| (label(key), count)).chain(others).collect()
}

fn section(title: &str, rows: &[(String, u64)]) -> String {
    let label_width = rows.iter().map(|(label, _)| label.width()).max().unwrap_or(0);
    let most = rows.iter().map(|&(_, count)| count).max().unwrap_or(0).max(1);
    let digits = most.ilog10() as usize + 1;
    let lines = rows.iter().map(|(label, count)| {
        let (padding, bar) = (
            " ".repeat(label_width - label.width()),
            "█".repeat((count * BAR_WIDTH).div_ceil(most) as usize),
        );
        format!("  {label}{padding}  {count:digits$}  {bar}").trim_end().to_owned() + "\n"
    });
    format!("\n{title}\n{}", lines.collect::<String>())
}

pub(super) fn json(counts: &Counts, regions: &Regions, verdict: Verdict) -> String {
    let countries = counts
        .countries
        .ranked()
        .into_iter()
        .map(|(code, entries)| json!({ "country_code": code, "entries": entries }));
    let by_region = counts.regions.ranked().into_iter().map(
        |(id, entries)| json!({ "region_id": id, "region": regions.name(id), "entries": entries }),
    );
    let object = json!({
        "verdict": verdict.to_string(),
        "entries": counts.entries,
        "countries": countries.collect::<Value>(),
        "other_countries": counts.countries.others,
        "regions": by_region.collect::<Value>(),
        "other_regions": counts.regions.others,
        "services": counts.services().map(|(name, count)| (name.to_owned(), count.into())).collect::<Map<_, _>>(),
    });
    show::json::to_string(&object) + "\n"
}
