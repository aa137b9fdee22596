//! Given degrees, prints the planner's candidates with their costs, best first.
//! Given none, prints `tests/picks.txt`.

mod frozen;

use ext_basis_model::name::MAX_DEGREE;
use ext_basis_model::picks;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let degrees: Vec<String> = std::env::args().skip(1).collect();
    for degree in &degrees {
        for candidate in picks::candidates(degree.parse()?) {
            println!("{degree} {} {}", candidate.cost, candidate.name()?);
        }
    }
    if degrees.is_empty() {
        println!("{}", frozen::WELL_KNOWN.map(frozen::pick).join("\n"));
        println!("{}", [600, MAX_DEGREE].map(frozen::digest).join("\n"));
    }
    Ok(())
}
