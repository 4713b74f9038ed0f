//! FIRRTL's targets: `~Top|Module/instance:Child>signal.field[0]`, and the older `Top.Module.signal.field[0]`.

#[derive(Default)]
pub(super) struct Target<'a> {
    /// Empty if it is not given.
    pub circuit: &'a str,
    pub module: Option<&'a str>,
    /// The name of each instance on the way down from `module`, and that of its definition.
    pub path: Vec<(&'a str, &'a str)>,
    /// The last step of the path, if the instance is meant and not its module. Only the class tells which.
    pub instance: Option<(&'a str, &'a str)>,
    /// The name of a part of the module at the end of the path, and the way into it.
    pub reference: Option<(&'a str, Vec<Member<'a>>)>,
}

#[derive(Clone, Copy)]
pub(super) enum Member<'a> {
    Field(&'a str),
    Element(u32),
}

/// Cuts `text` at the first `mark`, if there is one.
fn cut(text: &str, mark: char) -> (&str, Option<&str>) {
    text.split_once(mark).map_or((text, None), |(before, after)| (before, Some(after)))
}

fn name(text: &str) -> Result<&str, String> {
    Some(text.trim_matches('`')).filter(|name| !name.is_empty()).ok_or_else(|| "a name is missing".to_owned())
}

impl<'a> Target<'a> {
    /// The error says what is wrong.
    pub(super) fn parse(text: &'a str) -> Result<Self, String> {
        let (text, marks) = text.strip_prefix('~').map_or((text, ['.', '.']), |text| (text, ['|', '>']));
        let (circuit, Some(rest)) = cut(text, marks[0]) else { return Ok(Self { circuit: text, ..Self::default() }) };
        let (hierarchy, inner) = cut(rest, marks[1]);
        let mut steps = hierarchy.split('/');
        let module = steps.next().map(name).transpose()?;
        let path = steps.map(|step| match step.split_once(':') {
            Some((instance, definition)) => Ok((name(instance)?, name(definition)?)),
            None => Err(format!("`{step}` must be `instance:Module`")),
        });
        Ok(Self {
            circuit,
            module,
            instance: None,
            path: path.collect::<Result<_, _>>()?,
            reference: inner.map(reference).transpose()?,
        })
    }
}

fn reference(text: &str) -> Result<(&str, Vec<Member<'_>>), String> {
    let split = |text| str::split_at(text, str::find(text, ['.', '[']).unwrap_or(text.len()));
    let ((root, mut rest), mut members) = (split(text), Vec::new());
    while !rest.is_empty() {
        if let Some((field, after)) = rest.strip_prefix('.').map(split) {
            members.push(Member::Field(name(field)?));
            rest = after;
        } else {
            let element = rest.strip_prefix('[').and_then(|rest| rest.split_once(']'));
            let element = element.and_then(|(index, after)| Some((index.parse().ok()?, after)));
            let (index, after) = element.ok_or_else(|| format!("`{rest}` must start with `.field` or `[number]`"))?;
            members.push(Member::Element(index));
            rest = after;
        }
    }
    Ok((name(root)?, members))
}
