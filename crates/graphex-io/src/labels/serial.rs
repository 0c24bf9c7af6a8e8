//! Labels serialise as plain lists, and are checked when they come back.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use super::{Labels, Side};

#[derive(Serialize, Deserialize)]
struct Lists {
    labels: Vec<String>,
    sides: Vec<Side>,
}

impl Serialize for Labels {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let labels = self.iter().map(|label| label.to_string()).collect();
        Lists { labels, sides: self.sides.clone() }.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Labels {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Lists { labels, sides } = Lists::deserialize(deserializer)?;
        Self::with_sides(labels, sides).map_err(D::Error::custom)
    }
}
