//! Prints the assembly of all the routines that one product of a `field!` type calls, in order. Its first line is a
//! comment with their gates, logic instructions, loads and stores.
//!
//! `product FIELD TARGET`, as in `product gnb:14:2/kummer NeonSha3`

use ext_basis_circuit::{Family, Packing, Recipe, Target};
use ext_basis_compiler::Routines;
use gf2_core::plan::{Op, Routine};
use std::error::Error;

/// Supplies what `field!` would print. A routine's name is the position of its recipe.
struct Recorder(Vec<(Recipe, Packing)>);

impl Routines for Recorder {
    fn family(&self) -> Family {
        Family::Arm
    }

    fn has(&self, recipe: &Recipe) -> bool {
        recipe.is_short(Family::Arm)
    }

    fn find(&mut self, recipe: Recipe, packing: Packing) -> Option<&'static Routine> {
        let name = self.has(&recipe).then(|| self.0.len().to_string())?;
        self.0.push((recipe, packing));
        Some(Box::leak(Box::new(Routine::stand_in(name.leak(), 0))))
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let [name, target] = &Vec::from_iter(std::env::args().skip(1))[..] else {
        return Err("usage: product FIELD TARGET".into());
    };
    let target = Target::ASSEMBLED
        .into_iter()
        .find(|known| format!("{known:?}") == *target);
    let target = target.ok_or(format!("the targets are {:?}", Target::ASSEMBLED))?;
    let (tower, mut recorder) = (ext_basis_model::resolve::tower(name)?, Recorder(Vec::new()));
    let plan = ext_basis_compiler::sliced(&tower, &Default::default(), &mut recorder);
    let (mut totals, mut text) = ([0; 4], String::new());
    for op in plan.top().product.ops() {
        let Op::Call(call) = op else {
            return Err("that product has loops besides its routines".into());
        };
        let (recipe, packing) = &recorder.0[call.plain.name().parse::<usize>()?];
        let circuit = recipe.circuit(target);
        let counts = circuit.counts(target);
        for (total, count) in
            totals
                .iter_mut()
                .zip([circuit.size(), counts.logic, counts.loads, counts.stores])
        {
            *total += count;
        }
        text += &circuit.compile(target, *packing).text;
    }
    print!(
        "// {}\n{text}",
        totals.map(|total| total.to_string()).join(" ")
    );
    Ok(())
}
