//! Reads a table of species in the way that the options say, and completes the advice.

use std::{collections::BTreeMap, fmt};

use super::{
    columns::{ColumnRoles, species_in},
    list, spectrum,
    tally::{self, Tally},
};
use crate::{
    Argument, Axis, Error, Preview, Report, Warning, WarningKind,
    argument::{self, join},
    error::show,
    flags::{SAMPLE_COLUMN, SPECIES_IN, SUM_BY, TALLY},
    options::Options,
    report::counted,
    table::{cells::CellTable, matrix::Matrix, names},
};

/// A sample of species as read from a file. It displays as one line, without the warnings.
#[derive(Debug, Clone, PartialEq, Eq, Default)]
#[non_exhaustive]
pub struct Species {
    /// Each frequency with the number of species seen that often, by rising frequency. Both are
    /// positive, there is at least one pair, and the items number less than 2⁶⁴.
    pub spectrum: Vec<(u64, u64)>,
    /// Each species' count, in the order of the file and without zeros. Empty if the file was a
    /// spectrum.
    pub counts: Vec<u64>,
    /// A label for each of [`counts`](Self::counts), or none if the file has none.
    pub labels: Vec<String>,
    /// Each sampling unit's label and the number of species in it, empty units included. Only a
    /// reader of [incidence](crate::SpeciesReader::incidence) fills this.
    pub units: Vec<(String, u64)>,
    /// For each of the [`units`](Self::units), the number of its species that no other unit has.
    pub uniques: Vec<u64>,
    /// Whether the counts are sums, over the samples of a matrix or the rows of a long table.
    pub is_summed: bool,
    /// The commonest species and the first rows. Show these.
    pub preview: Preview,
    /// What the user should check. Show these.
    pub warnings: Vec<Warning>,
    /// How the table was found, cut and added up.
    details: Vec<String>,
}

impl Species {
    pub(super) fn described((species, report): (Self, Report)) -> Self {
        let mut details = report.details();
        details.extend(report.header());
        details.extend(report.columns.iter().map(|name| format!("column {}", show(name))));
        details.extend(species.details);
        Self { warnings: report.warnings, details, ..species }
    }
}

impl fmt::Display for Species {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if self.counts.is_empty() { "spectrum" } else { "counts" };
        let pairs = || self.spectrum.iter().map(|&(m, n)| (u128::from(m), u128::from(n)));
        let species: u128 = pairs().map(|(_, n)| n).sum();
        let items = pairs().fold(0, |sum: u128, (m, n)| sum.saturating_add(m * n));
        let plural = if items == 1 { "" } else { "s" };
        write!(f, "{kind} ({}): {species} species, {items} ", self.details.join(", "))?;
        match self.units.len() {
            0 => write!(f, "item{plural}"),
            units => write!(f, "presence{plural} in {}", counted(units, "unit")),
        }
    }
}

/// Reads the table. Where the first advice would only lead to more, that is added to it, so that
/// one step gets the table read.
pub(super) fn read(
    table: &CellTable,
    options: &Options,
    report: &mut Report,
) -> Result<Species, Error> {
    let before = report.warnings.len();
    let species = read_once(table, options, report).map_err(|error| {
        let more = further_advice(table, options, error.advice());
        match more.is_empty() {
            true => error,
            false => error.adding(&format!("this table also needs {}", join(&more)), more),
        }
    })?;
    if let Some(doubt) = report.warnings[before..].iter_mut().find(|doubt| !doubt.advice.is_empty())
    {
        let more = further_advice(table, options, doubt.advice());
        if !more.is_empty() {
            doubt.message += &format!("; this table then also needs {}", join(&more));
            argument::merge(&mut doubt.advice, more);
        }
    }
    Ok(species)
}

/// The advice that would come after following this, until none does.
fn further_advice(
    table: &CellTable,
    options: &Options,
    mut advice: Vec<Argument>,
) -> Vec<Argument> {
    let (mut options, mut more) = (options.clone(), Vec::new());
    for _ in 0..3 {
        // The header was settled when the text was cut into cells.
        let is_open = |argument: &Argument| argument.name() != "header";
        if advice.is_empty()
            || !advice.iter().all(|argument| is_open(argument) && options.set(argument).is_ok())
        {
            break;
        }
        let mut report = Report::default();
        let error = read_once(table, &options, &mut report).err();
        let doubt =
            report.warnings.into_iter().map(|doubt| doubt.advice).find(|advice| !advice.is_empty());
        advice = doubt.or(error.map(|error| error.advice())).unwrap_or_default();
        advice.retain(|argument| is_open(argument) && !argument.is_omitted());
        argument::merge(&mut more, advice.clone());
    }
    more
}

fn read_once(table: &CellTable, options: &Options, report: &mut Report) -> Result<Species, Error> {
    let last_line = table.lines.last().copied().unwrap_or(table.top_line());
    if table.height() == 0 {
        return Err(Error::malformed(last_line, "the file has no counts; give one on each row"));
    }
    let roles = ColumnRoles::of(table, options)?;
    let mut species = if options.spectrum {
        let spectrum = spectrum::read(&roles, options, report)?;
        let rows = spectrum.iter().map(|bin| vec![bin.0.to_string(), bin.1.to_string()]);
        let preview = Preview::new(&["frequency", "species"], rows);
        Species { spectrum, preview, ..Species::default() }
    } else {
        read_counts(&roles, options, report)?
    };
    let items = |sum: u64, &(m, n): &(u64, u64)| sum.checked_add(m.checked_mul(n)?);
    if species.spectrum.iter().try_fold(0, items).ok_or_else(|| tally::too_many(last_line))? == 0 {
        return Err(Error::malformed(last_line, "no count is above zero, so no species was seen"));
    }
    if !options.incidence {
        spectrum::doubt_rarest(&species.spectrum, report);
        if options.spectrum && species.spectrum.last().map(|bin| bin.0) != options.highest_frequency
        {
            spectrum::doubt_last_bin(&species.spectrum, report);
        }
    }
    if !options.drop_rows.is_empty() || !options.drop_columns.is_empty() {
        let columns = options.drop_columns.iter().map(ToString::to_string);
        let dropped: Vec<_> = options.drop_rows.iter().cloned().chain(columns).collect();
        species.details.push(format!("without {}", crate::error::list(&dropped)));
    }
    Ok(species)
}

fn read_counts(
    roles: &ColumnRoles<'_>,
    options: &Options,
    report: &mut Report,
) -> Result<Species, Error> {
    let table = roles.table;
    let is_one_column = options.count_column.is_some() || options.columns.is_some();
    let is_long = options.sample_column.is_some() || options.tally.is_some();
    // Samples that are named in the header are columns.
    let is_column =
        |name: &String| table.header.as_ref().and_then(|row| names::position(row, name)).is_some();
    let implied = options
        .samples
        .first()
        .filter(|name| !is_long && (options.sum_by.is_none() || is_column(name)));
    let implied = implied.map(|name| if is_column(name) { Axis::Rows } else { Axis::Columns });
    let axis =
        options.species_in.or(implied).filter(|&axis| axis == Axis::Columns || !is_one_column);
    let axis = axis.filter(|_| options.sample_column.is_none());
    if axis.is_none() || options.tally.is_some() {
        check_samples(roles, options)?;
    }
    let (tally, how) = match (&options.tally, axis) {
        (Some(column), _) => {
            let labels = table.find(column)?;
            let how = format!("rows counted by {}", show(&table.title(labels)));
            (list::read_observations(roles, labels, options, report)?, Some(how))
        }
        (None, Some(axis)) => {
            read_matrix(roles, axis, options, report).map(|(tally, how)| (tally, Some(how)))?
        }
        (None, None) => {
            let how = options
                .sum_by
                .as_ref()
                .map(|column| format!("summed by {}", show(&column.to_string())));
            (list::read(roles, options, report)?, how)
        }
    };
    if options.tally.is_some() || (options.sum_by.is_some() && axis != Some(Axis::Columns)) {
        list::doubt_missing_name(&tally, options, report);
    }
    let uniques = tally.uniques();
    let Tally { counts, labels, units, .. } = tally;
    let mut spectrum = BTreeMap::new();
    counts.iter().for_each(|&count| *spectrum.entry(count).or_insert(0) += 1);
    let preview = if labels.is_empty() {
        Preview::new(&["count"], counts.iter().map(|count| vec![count.to_string()]))
    } else {
        let rows =
            labels.iter().zip(&counts).map(|(label, count)| vec![label.clone(), count.to_string()]);
        Preview::new(&["species", "count"], rows).with_largest(&counts, |at| labels[at].clone())
    };
    let (is_summed, details) = (how.is_some(), Vec::from_iter(how));
    let spectrum = spectrum.into_iter().collect();
    Ok(Species {
        spectrum,
        counts,
        labels,
        units,
        uniques,
        is_summed,
        preview,
        warnings: Vec::new(),
        details,
    })
}

/// Refuses to pick or count the samples of a table that is no matrix, unless a column names them.
fn check_samples(roles: &ColumnRoles<'_>, options: &Options) -> Result<(), Error> {
    let is_grouped = options.sum_by.is_some() || options.tally.is_some();
    if (!options.incidence && options.samples.is_empty())
        || (options.sample_column.is_some() && is_grouped)
    {
        return Ok(());
    }
    let given = options.sum_by.as_ref().or(options.tally.as_ref());
    let species = given.map(|column| roles.table.find(column)).transpose()?;
    let mut advice = if is_grouped { Vec::new() } else { roles.likeliest_reading() };
    if let Some(samples) = species.and_then(|species| roles.sample_column(species)) {
        advice.push(Argument::label("sample-column", roles.table.reference(samples)));
    }
    let message = format!(
        "it is not clear where the samples are; a matrix needs {SPECIES_IN}, and a long table needs \
         {SAMPLE_COLUMN} with {SUM_BY} or {TALLY}"
    );
    Err(Error::ambiguous(roles.table.top_line(), message).advising(advice))
}

/// The pooled counts, and a description of them.
fn read_matrix(
    roles: &ColumnRoles<'_>,
    axis: Axis,
    options: &Options,
    report: &mut Report,
) -> Result<(Tally, String), Error> {
    let (table, mut notes) = (roles.table, Report::default());
    let mut matrix = Matrix::of(table, options, &mut notes)?;
    matrix.remove_margins(&mut notes);
    if !options.samples.is_empty() {
        let picked = matrix.places_of(axis.across(), &options.samples)?;
        let places = 0..matrix.lines(axis.across()).len();
        let others: Vec<_> = places.filter(|place| picked.binary_search(place).is_err()).collect();
        matrix.remove(axis.across(), &others);
    }
    matrix.doubt_lines(options, report);
    let doubt = report.warnings.last().filter(|doubt| doubt.kind == WarningKind::Misfit);
    let tally = tally::pooled(&matrix, axis, options, &mut notes).map_err(|error| match doubt {
        Some(Warning { advice, .. }) => error.adding(
            &format!("to leave out what is unlike the rest, pass {}", join(advice)),
            advice.clone(),
        ),
        None => error,
    })?;
    if let (Some((cause, line)), Some(labels)) = (&tally.repeat, matrix.label_column) {
        let advice = [species_in(axis), Argument::label("sum-by", table.reference(labels))];
        let message = format!(
            "{cause}; each row was read as a species, so to add them up, pass {}",
            advice[1]
        );
        report.advise(WarningKind::Labels, Some(*line), message, advice);
    }
    report.warnings.extend(notes.warnings);
    Ok((
        tally,
        format!(
            "species in {axis}, {} summed",
            counted(matrix.lines(axis.across()).len(), "sample")
        ),
    ))
}
