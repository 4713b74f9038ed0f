//! Rust's format strings, as far as hardware can print them.

#[derive(Debug, PartialEq)]
pub enum Segment {
    Text(String),
    Value(Argument, Style),
}

#[derive(Debug, PartialEq)]
pub enum Argument {
    Position(usize),
    Name(String),
}

#[derive(Debug, PartialEq)]
pub struct Style {
    /// The method of `Shown` that writes it.
    pub method: &'static str,
    pub prefix: bool,
    pub columns: usize,
}

/// As wide as a line that Verilog's tools will print.
const MOST_COLUMNS: usize = 1024;

pub fn parse(mut format: &str) -> Result<Vec<Segment>, String> {
    let (mut segments, mut text, mut positions) = (Vec::new(), String::new(), 0..);
    while let Some(at) = format.find(['{', '}']) {
        text += &format[..at];
        let (brace, rest) = format[at..].split_at(1);
        if let Some(rest) = rest.strip_prefix(brace) {
            text += brace;
            format = rest;
            continue;
        }
        let Some((inside, rest)) = rest.split_once('}').filter(|_| brace == "{") else {
            return Err(format!("this `{brace}` has no partner; to print one, write `{brace}{brace}`"));
        };
        let (name, style) = inside.split_once(':').unwrap_or((inside, ""));
        let argument = match (name.trim(), name.trim().parse()) {
            ("", _) => Argument::Position(positions.next().unwrap_or_default()),
            (_, Ok(position)) => Argument::Position(position),
            (name, _) if syn::parse_str::<syn::Ident>(name).is_ok() => Argument::Name(name.into()),
            (name, _) => return Err(format!("`{name}` is not a variable; write `{{}}`, and pass it as an argument")),
        };
        segments.extend((!text.is_empty()).then(|| Segment::Text(std::mem::take(&mut text))));
        segments.push(Segment::Value(argument, parse_style(style)?));
        format = rest;
    }
    text += format;
    segments.extend((!text.is_empty()).then_some(Segment::Text(text)));
    Ok(segments)
}

fn parse_style(text: &str) -> Result<Style, String> {
    let (prefix, rest) = text.strip_prefix('#').map_or((false, text), |rest| (true, rest));
    let (width, kind) = rest.split_at(rest.find(|it: char| !it.is_ascii_digit()).unwrap_or(rest.len()));
    let columns = if width.is_empty() { Some(0) } else { width.parse().ok().filter(|&it| it <= MOST_COLUMNS) };
    let pads_with_zeros = width.starts_with('0');
    let method = match kind {
        "" if !prefix && !pads_with_zeros => Some("display"),
        "?" if !prefix && !pads_with_zeros => Some("debug"),
        "x" if width.is_empty() || pads_with_zeros => Some("hexadecimal"),
        "b" if width.is_empty() || pads_with_zeros => Some("binary"),
        _ => None,
    };
    let (method, columns) = method.zip(columns).ok_or_else(|| {
        format!("hardware cannot print `{{:{text}}}`; it has `{{}}`, `{{:?}}`, `{{:8}}`, `{{:x}}`, `{{:#010x}}`, `{{:b}}` and `{{:08b}}`")
    })?;
    Ok(Style { method, prefix, columns })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn braces_hold_an_argument_and_a_style() {
        let value = |argument, method, prefix, columns| Segment::Value(argument, Style { method, prefix, columns });
        let expected = [
            Segment::Text("{é".into()),
            value(Argument::Position(0), "display", false, 3),
            value(Argument::Name("a".into()), "hexadecimal", true, 10),
            value(Argument::Position(1), "debug", false, 0),
            value(Argument::Position(0), "binary", false, 0),
            Segment::Text("}".into()),
        ];
        assert_eq!(parse("{{é{:3}{a:#010x}{:?}{0:b}}}").unwrap(), expected);
    }

    #[test]
    fn what_verilog_cannot_print_is_refused() {
        for format in ["{", "}", "{a.b}", "{:X}", "{:>4}", "{:03}", "{:4x}", "{:#?}", "{:.2}", "{:1025}", "{:é}"] {
            assert!(parse(format).is_err(), "{format}");
        }
        assert!(parse("{:1024}").is_ok());
    }
}
