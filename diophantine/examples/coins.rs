//! Three questions about making change: `cargo run -p sagbi-diophantine --example coins`.

use sagbi_diophantine::{Control, Matrix, System, markov_basis, minimal_solutions, monoid_member};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // One column for each coin: it counts as one, and is worth 1, 5, 10 or 25 cents.
    let coins = Matrix::from_rows(4, [[1, 1, 1, 1], [1, 5, 10, 25]])?;
    let control = Control::new();

    for count in [8, 9] {
        match monoid_member(&System::new(&coins, [count, 99])?, &control)? {
            Some(purse) => println!("99 cents in {count} coins: {purse:?}"),
            None => println!("99 cents cannot be paid in {count} coins"),
        }
    }

    let purses = minimal_solutions(&System::new(&coins, [20, 100])?, &control)?.minimal;
    println!("All ways to pay a dollar in 20 coins:\n{purses}");

    let trades = markov_basis(&coins, &control)?;
    print!("Trades that lead from any purse to any other of its size and worth:\n{trades}");
    Ok(())
}
