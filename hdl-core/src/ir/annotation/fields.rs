//! The contents of an annotation, as JSON has them.

use std::collections::BTreeMap;

/// A JSON value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Json {
    /// `null`, which a missing field also reads as.
    Null,
    /// `true` or `false`.
    Bool(bool),
    /// A number as it is written, so that no digit is lost.
    Number(String),
    /// A string.
    Text(String),
    /// An array.
    Array(Vec<Json>),
    /// An object.
    Object(Fields),
}

/// Named values: all of an annotation but its class and its target.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fields(BTreeMap<String, Json>);

impl Fields {
    /// Sets a field.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(Fields::default().with("limit", &9).get("limit"), Ok(9));
    /// ```
    #[must_use]
    pub fn with(mut self, name: &str, value: &impl FieldValue) -> Self {
        self.0.insert(name.to_owned(), value.to_json());
        self
    }

    /// Reads a field. The error says what is wrong with it.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(Fields::default().get::<u8>("limit"), Err("`limit` is missing".into()));
    /// assert_eq!(Fields::default().get::<Option<u8>>("limit"), Ok(None));
    /// ```
    pub fn get<T: FieldValue>(&self, name: &str) -> Result<T, String> {
        let found = self.0.get(name);
        T::from_json(found.unwrap_or(&Json::Null)).map_err(|wanted| match found {
            Some(_) => format!("`{name}` must be {wanted}"),
            None => format!("`{name}` is missing"),
        })
    }

    /// The fields, by name.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// let fields = Fields::default().with("fast", &true);
    /// assert_eq!(Vec::from_iter(fields.iter()), [("fast", &Json::Bool(true))]);
    /// ```
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Json)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value))
    }
}

impl FromIterator<(String, Json)> for Fields {
    fn from_iter<I: IntoIterator<Item = (String, Json)>>(fields: I) -> Self {
        Self(fields.into_iter().collect())
    }
}

/// A type that a field of an annotation can have.
pub trait FieldValue: Sized {
    /// The value as JSON.
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(7.to_json(), Json::Number("7".into()));
    /// ```
    fn to_json(&self) -> Json;

    /// The value that `json` stands for. The error says what it should have been, as in "a string".
    ///
    /// ```
    /// # use hdl::{annotations::*, ir::*};
    /// assert_eq!(String::from_json(&Json::Null), Err("a string".into()));
    /// ```
    fn from_json(json: &Json) -> Result<Self, String>;
}

macro_rules! variants {
    ($($ty:ty: $variant:ident $wanted:literal),*) => {$(
        impl FieldValue for $ty {
            fn to_json(&self) -> Json {
                Json::$variant(self.to_owned())
            }

            fn from_json(json: &Json) -> Result<Self, String> {
                if let Json::$variant(value) = json { Ok(value.to_owned()) } else { Err($wanted.into()) }
            }
        }
    )*};
}

variants!(bool: Bool "`true` or `false`", String: Text "a string", Fields: Object "an object");

macro_rules! numbers {
    ($($ty:ty),* => $wanted:expr) => {$(
        impl FieldValue for $ty {
            fn to_json(&self) -> Json {
                let text = self.to_string();
                // JSON has no word for an infinity or a NaN.
                if text.ends_with(|last: char| last.is_ascii_digit()) { Json::Number(text) } else { Json::Null }
            }

            fn from_json(json: &Json) -> Result<Self, String> {
                let number = if let Json::Number(text) = json { text.parse().ok() } else { None };
                number.ok_or_else(|| $wanted)
            }
        }
    )*};
}

numbers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128 =>
    format!("an integer from {} to {}", Self::MIN, Self::MAX));
numbers!(f64 => "a number".into());
numbers!(num_bigint::BigUint => "an integer of 0 or more".into());

impl FieldValue for Json {
    fn to_json(&self) -> Json {
        self.clone()
    }

    fn from_json(json: &Json) -> Result<Self, String> {
        Ok(json.clone())
    }
}

impl<T: FieldValue> FieldValue for Option<T> {
    fn to_json(&self) -> Json {
        self.as_ref().map_or(Json::Null, T::to_json)
    }

    fn from_json(json: &Json) -> Result<Self, String> {
        if *json == Json::Null { Ok(None) } else { T::from_json(json).map(Some) }
    }
}

impl<T: FieldValue> FieldValue for Vec<T> {
    fn to_json(&self) -> Json {
        Json::Array(self.iter().map(T::to_json).collect())
    }

    fn from_json(json: &Json) -> Result<Self, String> {
        let Json::Array(items) = json else { return Err("an array".into()) };
        items.iter().map(|item| T::from_json(item).map_err(|wanted| format!("an array, each item {wanted}"))).collect()
    }
}
