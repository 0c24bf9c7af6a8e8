//! Reads data: a file, or a frame, a graph or a matrix as `R/data.R` lays them out.

use super::context::Context;
use crate::value::{Handle, Kept, Value, list};
use graphex::Side;
use graphex_bindings::{
    error::Result,
    keywords::Keywords,
    objects::{GraphObject, MatrixObject, Names, Wanted},
    reading::{self, reading},
};
use graphex_io::{Argument, Frame, FrameCell};
use graphex_report::Data;

pub(super) fn read(given: &Value, context: &Context) -> Result<Value> {
    let (source, keywords) = (given.get("data"), given.keywords("reading")?);
    let data = match source.items().first() {
        Some((form, frame)) if form == "frame" => from_frame(frame, keywords)?,
        Some((form, object)) if form != "path" => from_object(form, object, keywords)?,
        _ => Data::read_path(source.text("path")?, &reading(keywords)?)?,
    };
    let (source, warnings) = (data.source(), reading::warnings(&data));
    let mut description = format!("{}: {}", source.name, source.description);
    if !source.preview.largest.is_empty() {
        description += &format!("\nlargest: {}", source.preview);
    }
    let handle = Handle { kept: Kept::Data(data.into()), line: context.line.clone() };
    Ok(list! { pointer: handle, description: description, warnings: warnings })
}

fn cells(column: &Value) -> Vec<FrameCell<'_>> {
    match column {
        Value::Numbers(numbers) => numbers.iter().map(|&number| number.into()).collect(),
        Value::Texts(texts) => texts.iter().map(|text| text.as_deref().into()).collect(),
        Value::Logicals(flags) => flags.iter().map(|flag| flag.map(i64::from).into()).collect(),
        _ => Vec::new(),
    }
}

fn from_frame(table: &Value, mut keywords: Keywords) -> Result<Data> {
    let mut frame = Frame::new();
    if let row_names @ (Value::Numbers(_) | Value::Texts(_)) = table.get("row_names") {
        frame.push_row_names("", cells(row_names))?;
    }
    for (name, column) in table.get("columns").items() {
        frame.push_column(name, cells(column))?;
    }
    let name = table.text("name")?;
    match Data::read_frame(name, &frame, &reading(keywords.clone())?) {
        // R's community matrices have their species in columns. That is taken as said if it is also all
        // that the reader would advise.
        Err(error) if error.advice() == [Argument::text("species-in", "columns")] => {
            keywords.insert("species_in".into(), "columns".into());
            Ok(Data::read_frame(name, &frame, &reading(keywords)?)?)
        }
        read => Ok(read?),
    }
}

fn names(object: &Value, name: &str) -> Names {
    match object.get(name) {
        Value::Texts(texts) => Names::Texts(texts.clone()),
        _ => Names::Numbers(1),
    }
}

fn pairs(object: &Value, name: &str) -> Result<Vec<[u64; 2]>> {
    Ok(object.wholes(name)?.as_chunks().0.into())
}

fn from_object(form: &str, object: &Value, keywords: Keywords) -> Result<Data> {
    let wanted = &Wanted::new(object.text("name")?, keywords)?;
    let converted = if form == "graph" {
        let side = |&side: &f64| {
            (!side.is_nan()).then_some(if side == 1.0 { Side::First } else { Side::Second })
        };
        GraphObject {
            edges: pairs(object, "ends")?,
            names: names(object, "labels"),
            attribute: "type".into(),
            sides: object.numbers("sides")?.iter().map(side).collect(),
            is_directed: object.flag("directed")?,
            weights: object.numbers("weights")?.into(),
        }
        .convert(wanted)
    } else {
        MatrixObject {
            entries: pairs(object, "places")?
                .into_iter()
                .zip(object.numbers("values")?.iter().copied())
                .collect(),
            shape: object.array("shape")?.map(|length| length as u64),
            names: [names(object, "rows"), names(object, "columns")],
        }
        .convert(wanted)
    };
    Ok(converted?.0)
}
