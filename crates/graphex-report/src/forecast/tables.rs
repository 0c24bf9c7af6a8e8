//! A forecast's tables, and their form in a terminal.

use super::{
    summary::{
        BacktestScore, BacktestSummary, ChanceSeen, CoverageTarget, ForecastSummary, ModelForecast,
    },
    verdict::whole,
};
use crate::{
    number::{counted, decimals, exact, grouped, significant},
    text::display::{write_table, write_verdict},
    text_table::{TextRow, TextTable},
};
use std::fmt;

impl ForecastSummary {
    pub(super) fn heading(&self) -> String {
        format!("Forecast for {}", self.input.source.name)
    }

    fn further(&self, size: u64) -> String {
        format!("in {}", counted(size as usize, &format!("further {}", self.thing())))
    }

    pub(super) fn new_species_table(&self) -> TextTable {
        let rows = self.new_species.iter().zip(&self.chao_new_species).map(|(new, chao)| {
            let cells = [new.lower, new.median, new.upper, chao.estimate].map(whole);
            TextRow::new(self.further(new.further), cells)
        });
        TextTable::new(&["new species", "2.5%", "median", "97.5%", "Chao"], rows)
    }

    pub(super) fn chance_table(&self) -> TextTable {
        let row = |&ChanceSeen { frequency, share, good_turing }: &ChanceSeen| {
            let name = match frequency {
                0 => "new".into(),
                _ if self.thing() == "unit" => {
                    format!("seen in {}", counted(frequency as usize, "unit"))
                }
                _ => format!("seen {}", counted(frequency as usize, "time")),
            };
            let cells = [share.mean, share.lower, share.upper, good_turing];
            TextRow::new(name, cells.map(|chance| significant(chance, 3)))
        };
        let header = ["the next species is", "chance", "2.5%", "97.5%", "Good–Turing"];
        TextTable::new(&header, self.chance_seen.iter().map(row))
    }

    pub(super) fn coverage_table(&self) -> TextTable {
        let row = |&CoverageTarget { target, lower, median, upper }: &CoverageTarget| {
            let cells = [lower, median, upper].map(|size| size.map_or("over 1e13".into(), grouped));
            TextRow::new(format!("for a coverage of {}", exact(target)), cells)
        };
        let header = [&format!("further {}s", self.thing()), "2.5%", "median", "97.5%"];
        TextTable::new(&header, self.further_for_coverage.iter().map(row))
    }

    pub(super) fn backtest_table(&self) -> Option<TextTable> {
        let row = |name: &str, cell: &dyn Fn(&BacktestSummary) -> String| {
            TextRow::new(name, self.backtest.iter().map(cell))
        };
        let scored = |part: &BacktestSummary, score: BacktestScore| {
            format!("{:.0}%, {}/{}", 100.0 * score.error, score.held, part.trials.len())
        };
        let alone = self.models.iter().map(|ModelForecast { fit, .. }| {
            let name = format!("  {} alone", fit.model.title());
            row(&name, &|part| scored(part, part.models[fit.model.name()]))
        });
        let combined = row("forecast", &|part| scored(part, part.combined));
        let chao = row("Chao (error)", &|part| format!("{:.0}%", 100.0 * part.chao_error));
        let header =
            row("backtest: error, held", &|part| format!("from {:.0}%", 100.0 * part.share));
        let rows = [combined].into_iter().chain(alone).chain([chao]).collect();
        (!self.backtest.is_empty()).then_some(TextTable { header: header.cells, rows })
    }

    pub(super) fn models_table(&self) -> TextTable {
        let row = |ModelForecast { fit, new_species }: &ModelForecast| {
            let new = new_species[self.headline];
            let cells = [
                format!("{:.2}", fit.weight),
                format!("{:.1}", fit.deviance),
                decimals(fit.rhat, 3),
                decimals(fit.ess_bulk, 0),
                format!("{} ({} to {})", whole(new.median), whole(new.lower), whole(new.upper)),
            ];
            TextRow::new(fit.model.title(), cells)
        };
        let new = format!("new {}", self.further(self.new_species[self.headline].further));
        let header = ["model", "weight", "deviance", "R-hat", "ESS", &new];
        TextTable::new(&header, self.models.iter().map(row))
    }
}

impl fmt::Display for ForecastSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sizes = self.input.shape.as_kind().sizes().join(", ");
        writeln!(f, "{}: {sizes}, seed {}\n", self.heading(), self.seed)?;
        write_verdict(f, &self.verdict())?;
        writeln!(f)?;
        let answers = [self.new_species_table(), self.chance_table(), self.coverage_table()];
        let mut tables =
            answers.into_iter().chain(self.backtest_table()).chain([self.models_table()]);
        tables.try_for_each(|table| write_table(f, &table))
    }
}
