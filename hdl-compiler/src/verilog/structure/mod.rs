//! Puts the nets that lowering took apart back into structs and arrays, for SystemVerilog.

mod components;
mod false_loops;
mod package;
mod scope;
mod shapes;
mod tree;
mod variables;

use cranelift_entity::{PrimaryMap, SecondaryMap};
use hdl_core::ir::{Circuit, ModuleId};

pub use self::package::Package;
pub use self::scope::{Connection, PlaceId, Scope};
use self::shapes::Shapes;
pub use self::shapes::{Shape, ShapeId, Struct};
use self::variables::Layout;
use crate::parallel;
use crate::text::plan::{Hierarchy, Plan};

/// `None` for an external module.
type Plans<'a> = PrimaryMap<ModuleId, Option<Plan<'a>>>;
type Layouts = PrimaryMap<ModuleId, Layout>;

pub struct Structure<'a> {
    pub plans: Plans<'a>,
    pub scopes: SecondaryMap<ModuleId, Scope>,
    pub package: Package,
}

impl<'a> Structure<'a> {
    pub fn new(circuit: &'a Circuit, hierarchy: &'a Hierarchy) -> Self {
        let planned = parallel::map(&circuit.modules, |(id, module)| {
            let plan = module.external.is_none().then(|| Plan::with_assertions(circuit, hierarchy, id));
            let layout = plan.as_ref().map_or_else(|| Layout::flat(module), Layout::new);
            (plan, layout)
        });
        let (plans, layouts): (Vec<_>, Vec<_>) = planned.into_iter().unzip();
        let (mut plans, mut layouts) = (Plans::from_iter(plans), Layouts::from_iter(layouts));
        false_loops::open(circuit, &plans, &mut layouts);

        // The types of public ports come first, so that they have the plainest names.
        let (mut shapes, mut scopes) = (Shapes::default(), SecondaryMap::<ModuleId, Scope>::new());
        let mut modules = Vec::from_iter(circuit.modules.iter().rev());
        modules.sort_by_key(|(_, module)| !module.public);
        for (id, module) in modules {
            scopes[id] = Scope::of_ports(module, &hierarchy[id], &layouts[id], &mut shapes);
        }
        for (id, plan) in plans.iter_mut().filter_map(|(id, plan)| Some((id, plan.as_mut()?))) {
            let mut scope = std::mem::take(&mut scopes[id]);
            scope.adopt(&mut plan.names);
            scope.add_body(plan, &layouts[id], &scopes, &mut shapes);
            scopes[id] = scope;
        }
        let modules = circuit.modules.keys().map(|id| &hierarchy[id].name);
        let taken = scopes.values().flat_map(Scope::names).chain(modules);
        let package = Package::new(&hierarchy[circuit.top].name, shapes, taken);
        Self { plans, scopes, package }
    }
}
