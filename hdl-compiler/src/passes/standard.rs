//! The standard pipeline.

use hdl_core::ir::{Circuit, Form, Module};

use super::{
    apply_annotations, crossings, deduplicate, inline, loops, lower, optimise_hierarchy, parameters, schedule,
    simplify, srams, sweep,
};
use crate::parallel;
use crate::pipeline::{Pass, PassContext, Pipeline, Standard};

/// How the standard passes work.
#[derive(Clone, Debug)]
pub struct PipelineOptions {
    optimise: bool,
    sram_bits: Option<u64>,
}

impl Default for PipelineOptions {
    fn default() -> Self {
        Self { optimise: true, sram_bits: None }
    }
}

impl PipelineOptions {
    /// Whether to simplify logic, inline, and remove what is unused, as is the default. Without it, every named signal,
    /// port and instance keeps its place.
    ///
    /// ```
    /// # use hdl::{ir::Form, pipeline::*, prelude::*};
    /// let options = PipelineOptions::default().optimise(false);
    /// assert!(Pipeline::with_options(&options).order()?.passes().all(|name| name != "simplify"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[must_use]
    pub fn optimise(self, optimise: bool) -> Self {
        Self { optimise, ..self }
    }

    /// Swaps synchronous memories of at least this many bits for external SRAM modules. By default none is swapped.
    ///
    /// ```
    /// # use hdl::{ir::Form, pipeline::*, prelude::*};
    /// let options = PipelineOptions::default().sram_bits(4096);
    /// assert!(Pipeline::with_options(&options).order()?.passes().any(|name| name == "extract_srams"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    #[must_use]
    pub fn sram_bits(self, bits: u64) -> Self {
        Self { sram_bits: Some(bits), ..self }
    }
}

impl Default for Pipeline<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl Pipeline<'_> {
    /// The standard passes, which check a circuit and bring it to [`Form::Low`].
    ///
    /// ```
    /// # use hdl::{ir::Form, pipeline::*, prelude::*};
    /// # let circuit = elaborate(Counter::<10>::new)?;
    /// assert_eq!(Pipeline::new().run(circuit)?.circuit.form, Form::Low);
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn new() -> Self {
        Self::with_options(&PipelineOptions::default())
    }

    /// As [`new`](Self::new), with options.
    ///
    /// ```
    /// # use hdl::{ir::Form, pipeline::*, prelude::*};
    /// # let circuit = elaborate(Counter::<10>::new)?;
    /// let plain = Pipeline::with_options(&PipelineOptions::default().optimise(false)).run(circuit)?;
    /// assert!(plain.timings.iter().all(|&(pass, _)| pass != "simplify"));
    /// # Ok::<(), hdl::Error>(())
    /// ```
    pub fn with_options(options: &PipelineOptions) -> Self {
        let PipelineOptions { optimise, sram_bits } = *options;
        let high = Standard { toward: Form::High, gives: Form::High, is_enabled: true, recovers: false, upkeep: None };
        let (middle, low) = (Standard { toward: Form::Middle, ..high }, Standard { toward: Form::Low, ..high });
        let optional = Standard { is_enabled: optimise, ..low };
        let whole = |name, work: fn(&mut Circuit)| Pass::new(name, move |circuit, _| work(circuit));
        let each = |name, work: fn(&mut Module)| Pass::per_module(name, move |module, _| work(module));
        let passes = [
            (Pass::new("apply_annotations", apply_annotations::apply_annotations), high),
            (whole("merge_copies", deduplicate::merge_copies), middle),
            (Pass::new("lower", lower::lower), Standard { gives: Form::Middle, recovers: true, ..middle }),
            (
                Pass::new("check_parameters", parameters::check_parameters),
                Standard { recovers: true, upkeep: Some(parameters::check_parameters), ..middle },
            ),
            (
                Pass::new("inline", move |circuit, context| inline::inline(circuit, optimise, context)),
                Standard { recovers: true, ..middle },
            ),
            (Pass::new("check_loops", loops::check_loops), Standard { upkeep: Some(loops::check_loops), ..middle }),
            (Pass::new("check_crossings", crossings::check_crossings), middle),
            (each("schedule", schedule::schedule), Standard { upkeep: Some(reschedule), ..low }),
            (each("simplify", |module| simplify::simplify(module, &Default::default())), optional),
            (Pass::per_module("sweep", move |module, _| sweep::sweep(module, optimise)), low),
            (whole("deduplicate", deduplicate::deduplicate), optional),
            (whole("optimise_hierarchy", optimise_hierarchy::optimise_hierarchy), optional),
            (
                Pass::new("extract_srams", move |circuit, context| {
                    srams::extract(circuit, sram_bits.unwrap_or(u64::MAX), context)
                }),
                Standard { is_enabled: sram_bits.is_some(), ..low },
            ),
            (
                Pass::new("finish", move |circuit, context| deduplicate::finish(circuit, optimise, context)),
                Standard { gives: Form::Low, upkeep: Some(deduplicate::settle_names), ..low },
            ),
        ];
        Self::of(passes)
    }
}

fn reschedule(circuit: &mut Circuit, _: &mut PassContext) {
    parallel::for_each(circuit.modules.values_mut(), |module| {
        schedule::schedule(module);
        sweep::sweep(module, false);
    });
}
