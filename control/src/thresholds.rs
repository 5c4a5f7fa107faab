//! Every number by which a route is chosen or work is split, with its reason.
//!
//! None of them can make an answer wrong. They decide how soon it comes, and which of several right
//! answers it is. A step is very roughly ten nanoseconds.

use std::time::Duration;

// Turns.

/// The least budget of a turn: about a millisecond, beside which starting one costs nothing.
pub const FIRST_TURN: u64 = 100_000;
/// The factor by which one turn may raise the work that its route has had. With a smaller one, a
/// route that starts over after each cut wastes more; with a larger one, a loser does.
pub const TURN_GROWTH: u64 = 4;
/// The steps between two checks of a control from an inner loop: a fraction of a millisecond.
pub const METER_POLL: u64 = 20_000;
/// An inner loop of fewer steps is not worth waking another thread.
pub const METER_SHARE: u64 = 8_000;

/// The steps of multiplying two coefficients of these lengths in bits, and adding the product to a
/// third. Beyond a word that takes an allocation, and then a few word products for each step.
#[inline]
pub fn product_steps(a: u64, b: u64) -> usize {
    if a + b < 64 {
        return 1;
    }
    (6 + (a / 64 + 1).saturating_mul(b / 64 + 1) / 4).min(1 << 30) as usize
}

/// The bits that a term of a polynomial in parameters counts for beside its coefficient. That is about its memory,
/// and it makes a product of two terms cost what it does.
pub const PARAMETER_TERM_BITS: u64 = 512;
/// The products that a gcd with cofactors is charged as.
pub const GCD_PRODUCTS: usize = 32;
/// The steps of one question to a ring about an ideal.
pub const IDEAL_QUERY: usize = 100;

// Critical monomials: `enumeration` against `markov-basis` and `tag-variables`.

/// The steps of offering one word to the enumeration: a look-up, and the test of a clash.
pub const STANDARD_WORD: u64 = 6;
/// The generators that are tried as a link between a clash and an earlier word. If none is found its relation
/// is reduced, which costs far more.
pub const TIE_SEARCH: usize = 256;
/// While a degree bound will end the enumeration anyway, levels of fewer steps are not worth
/// avoiding.
pub const CHEAP_LEVEL: u64 = 300_000;
/// The share of the enumeration.
pub const ENUMERATION_SHARE: u64 = 4;
/// The share of the routes to all relations at once, against an enumeration whose levels grow
/// fast. Only they can end the construction, and the enumeration soon fills the memory.
pub const ALL_RELATIONS_SHARE: u64 = 256;
/// Their share where levels grow slowly. There the next change of the basis would waste an attempt,
/// so they get it only after a quiet stretch, and until then a share of 1.
pub const ALL_RELATIONS_SHARE_IF_SLOW: u64 = 8;
/// Their share against the last level below a degree bound, which is sure to end the search at a known cost.
pub const ALL_RELATIONS_SHARE_IF_LAST: u64 = 2;
/// Levels grow slowly while none takes more than so many times the look-ups of all before it.
pub const SLOW_GROWTH: u64 = 2;
/// The number of levels in a quiet stretch.
pub const QUIET_LEVELS: u64 = 4;
/// The factor on the steps of the enumeration over a ring that is not principal, where every monomial that is reached
/// twice costs work in the ring.
pub const LOOK_UP_WITHOUT_VALUATIONS: u64 = 64;

/// The look-ups after which a first attempt at all relations is made. An easy Markov basis takes a
/// number of steps that is cubic in the generators of an algebra, and nearly linear in those of a
/// module over it.
pub fn first_allowance(algebra: usize, module: usize) -> u64 {
    let algebra = (algebra as u64).clamp(20, 1 << 16);
    algebra * algebra * (algebra + 8 * module as u64) / 4
}

// Reducta: `power-products` and `leading-columns` against `subduction`.

/// With more generators there are too many power products before the basis grows long.
pub const POWER_PRODUCT_GENERATORS: usize = 8;
/// Nor may the generators outnumber the variables by more than this, or relations abound.
pub const POWER_PRODUCT_EXCESS: usize = 2;
/// The most power products of one degree that are listed.
pub const POWER_PRODUCTS_IN_A_DEGREE: usize = 20_000;
/// Power products pay once a basis element is so many times as long as every generator.
pub const POWER_PRODUCT_LENGTH_RATIO: usize = 4;

/// The most power products in a graded component with so many known leading monomials. Their
/// elimination is cubic, where a product of basis elements is quadratic in their `length`.
pub fn power_products_in_a_component(known: usize, length: usize) -> usize {
    length.min(2 * known + 16)
}

/// From this length in bits of the basis's coefficients, whole power products pay whatever the lengths of the
/// polynomials: their own coefficients are short, and are never combined before the end.
pub const LONG_BASIS_BITS: u64 = 200;
/// The most generators for that.
pub const SHORT_PRODUCT_GENERATORS: usize = 16;
/// The most power products then, in a component with so many known leading monomials. Those that the others
/// span cost only their part in the proof of the rank.
pub fn short_products_in_a_component(known: usize) -> usize {
    (4 * known + 32).min(4000)
}
/// Over QQ, `lifted-echelon` pays from so many more power products than known leading monomials. With fewer,
/// the kernel on those monomials spares the elimination of all other columns.
pub const LIFTED_EXCESS: usize = 3;

/// `reduced-products` needs basis elements of at most so many terms, or reducing each reducer costs more
/// than reducing each candidate.
pub const SHORT_ELEMENT: usize = 48;
/// Over a field, their coefficients may have at most so many bits.
pub const SHORT_ELEMENT_BITS: u64 = 24;
/// It pays once subduction takes so many steps, at each critical monomial, for each of their terms.
pub const SUBDUCTION_PER_SHORT_TERM: u64 = 300;
/// A round of fewer steps says nothing about that.
pub const COSTLY_ROUND: u64 = 500_000;
/// `blocks` pays from so many candidates in a component, which then fill half of the lanes.
pub const BLOCK_CANDIDATES: usize = 16;
/// They must also take so many products of terms in the mean. Short rows cancel early, and need few of the
/// reducers that `blocks` would build.
pub const BLOCK_ROW_PRODUCTS: usize = 200;
/// Polynomials that get back their dropped columns use `blocks` from this number, which builds their reducers
/// in parallel.
pub const BLOCK_REMAINDERS: usize = 4;

/// Of so many rows, those that one thread builds at a time. Their columns are then looked up once more.
pub fn rows_in_a_job(rows: usize) -> usize {
    (rows / 8).clamp(16, 128)
}

/// The number of rows from which a kernel is lifted from a prime.
pub const LIFTED_KERNEL_ROWS: usize = 16;
/// For each term of an SG-basis, the look-ups that a level of the algebra's monoid may take so that
/// rows can drop the other columns.
pub const LOOK_UPS_PER_TERM: u64 = 300;

// A basis: `primes` against `construction`.

/// The share of the paper's loop.
pub const CONSTRUCTION_SHARE: u64 = 1;
/// The share of lifting from primes, once coefficients have swollen. Each pass then costs several times
/// the last, and the primes do not.
pub const PRIMES_SHARE: u64 = 64;
/// The length in bits from which coefficients count as swollen.
pub const SWOLLEN_BITS: u64 = 512;
/// A basis that needs primes of more than so many times those bits is no way round the swell.
pub const LIFT_BITS_RATIO: u64 = 4;
/// A basis modulo a prime counts as infinite once an element has so many times the degree of all
/// that are known.
pub const MODULAR_DEGREE_RATIO: u64 = 4;
/// The most monomials below one that is tested for lying in a monoid.
pub const MOST_DIVISORS: u64 = 1 << 20;

// A basis or syzygies: `module` against the constructions.

/// The share of the module over pure powers, against 1 for a construction. Where it applies it is rarely
/// much slower, and often faster by powers of ten.
pub const MODULE_SHARE: u64 = 8;
/// Its share over a ring that is not principal or has parameters, where a step of a construction hides
/// work inside the ring.
pub const MODULE_SHARE_OVER_SLOW_RINGS: u64 = 256;
/// Its share over a field without a grading, where coefficients do not swell or `primes` gets round that.
pub const MODULE_SHARE_BESIDE_PRIMES: u64 = 1;
/// Its share under a degree bound that it cannot keep to, as there is no grading.
pub const MODULE_SHARE_PAST_BOUND: u64 = 1;
/// The mean length in bits from which a shifted reducer is itself reduced before it is used.
pub const LONG_REDUCER_BITS: u64 = 1000;
/// The number of new elements after which a reducer over a ring is reduced again. Leading coefficients
/// improve in many small steps there, and each would otherwise rewrite all reducers.
pub const STALE_REDUCER: usize = 8;

// Relations and membership: `basis`, `kernels`, `counting`, `products` and `elimination`.

/// The shares of the routes to the relations.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RelationShares {
    /// That of `basis`, whose recorded steps mostly swell.
    pub basis: u64,
    /// That of `kernels`, and that where its first relation will be all. Otherwise it seldom ends by itself, but
    /// `counting` goes on from its relations, and a stopped run shows them.
    pub kernels: [u64; 2],
    /// That of `counting`, and that once the basis is complete.
    pub counting: [u64; 2],
    /// That of `elimination`.
    pub elimination: u64,
    /// That of `saturation`, where that applies.
    pub saturation: u64,
}

impl RelationShares {
    /// Over a field without a grading, where F4 nearly always wins.
    pub const FILTERED: Self = Self::of(1, [1, 4], [1, 1], 16);
    /// The same, if one relation will be all and other weights grade it. Its products are then few.
    pub const ONE_WITH_WEIGHTS: Self = Self::of(1, [1, 32], [1, 1], 8);
    /// Over a field, for forms that are hardly more than the variables. Any route may win.
    pub const FEW_FORMS: Self = Self::of(1, [2, 8], [8, 8], 16);
    /// The same in characteristic 0, where `elimination` lifts a whole Gröbner basis and `counting` only what is needed.
    pub const FEW_SWELLING_FORMS: Self = Self::of(1, [2, 8], [8, 64], 16);
    /// For few forms with a complete basis, if one relation will be all. Its recorded steps are then few.
    pub const ONE_AMONG_FORMS: Self = Self::of(16, [2, 8], [8, 8], 16);
    /// For more forms, whose tags make elimination slow. With a complete basis, the other routes would do the work of
    /// `counting` and more.
    pub const MANY_FORMS: Self = Self::of(2, [2, 2], [8, 128], 2);
    /// Over a ring, where a count proves nothing.
    pub const OVER_A_RING: Self = Self::of(2, [1, 1], [1, 1], 8).with_saturation(4);
    /// The same for few generators, where `saturation` applies. It wins nearly all that take `elimination` long.
    pub const FEW_OVER_A_RING: Self = Self::of(2, [1, 1], [2, 2], 2).with_saturation(64);
    /// Over a ring of parameters, whose work the steps of the other routes hide.
    pub const WITH_PARAMETERS: Self = Self::of(2, [1, 1], [1, 1], 32);
    /// Over any ring, if one relation will be all. No other need then be lifted, or compared with it.
    pub const ONE_OVER_A_RING: Self = Self::of(8, [1, 32], [1, 1], 2).with_saturation(8);

    const fn with_saturation(self, saturation: u64) -> Self {
        Self { saturation, ..self }
    }

    const fn of(basis: u64, kernels: [u64; 2], counting: [u64; 2], elimination: u64) -> Self {
        Self {
            basis,
            kernels,
            counting,
            elimination,
            saturation: 1,
        }
    }
}

/// The share over a ring of a route that has generators of all relations, and has only to leave out the needless ones.
pub const SELECTING_SHARE: u64 = 256;

/// The steps, for each unit of its share, that the other routes get before `saturation`. Where they end that soon, their
/// relations are the shorter.
pub const SATURATION_DELAY: u64 = FIRST_TURN;
/// The steps in which its moduli are factored. What is left is split when an element shows a divisor.
pub const STEPS_FOR_MODULI: u64 = 200_000;
/// The most columns, times the number of generators, that it lists.
pub const MOST_SATURATED_COLUMNS: usize = 1 << 23;
/// Forms are few if they outnumber the variables by at most this.
pub const FEW_SPARE_GENERATORS: usize = 4;
/// The steps in which other weights must be found that grade generators, for the stages of `kernels`.
pub const STEPS_FOR_WEIGHTS: u64 = FIRST_TURN / 4;
/// The steps, for each unit of its share, that `elimination` gets before those are looked for.
pub const WEIGHTS_DELAY: u64 = FIRST_TURN / 3;
/// The share of `kernels` under a bound on the number of factors, where it is sure to end.
pub const LENGTH_SHARE: u64 = 32;
/// The share of `parameters`, which soon gives up where it does not apply.
pub const PARAMETERS_SHARE: u64 = 8;
/// A system of parameters is not looked for beyond so many times the highest degree of a generator,
pub const PARAMETER_DEGREE_RATIO: u64 = 6;
/// nor if that passes this, as each degree below is visited.
pub const HIGHEST_PARAMETER: u64 = 1000;
/// The share of `wanted-pairs` against `groebner` under a bound on the number of factors, which only it can use.
pub const WANTED_PAIRS_SHARE: u64 = 16;
/// So many new elements at the degree bound of a Gröbner basis will not end it, and get no pairs.
pub const MANY_NEW_ELEMENTS: usize = 100;
/// The shares of `basis`, `products` and `elimination` in a test of membership. With a grading the basis is
/// needed only up to one degree, and rarely loses.
pub const MEMBER_SHARES_GRADED: [u64; 3] = [8, 2, 1];
/// Their shares without one.
pub const MEMBER_SHARES_FILTERED: [u64; 3] = [2, 1, 2];
/// The least budget of a turn there. Most small questions end within it by one route, and a loser would cost more than they do.
pub const FIRST_MEMBER_TURN: u64 = FIRST_TURN / 4;
/// The share of `residues` beside those. It meets no swell, and soon gives up on a member.
pub const RESIDUES_SHARE: u64 = 4;
/// The steps in which subduction with expressions must decide, before the basis without them is asked first.
pub const SHORT_SUBDUCTION: u64 = 60_000;
/// Both are at least so many steps for each generator. Less could not reduce the generators, and a second route or
/// construction would copy them all in vain.
pub const MEMBER_STEPS_PER_GENERATOR: u64 = 500;
/// The steps of listing a power product, and sorting it among the others.
pub const WORD_STEPS: usize = 12;
/// The most factors, in all, of the power products of one stage. They take 8 bytes each.
pub const MOST_WORDS: usize = 1 << 27;
/// Up to so many products are tested for independence without vector instructions.
pub const FEW_WORDS: usize = 12;
/// The highest degree of a number field whose elements get images modulo a prime. The search for one is cubic in it.
pub const HIGHEST_ROOT: usize = 32;
/// So many primes for each unit of that degree are tried. An equation has a root modulo at least one in its degree.
pub const PRIMES_FOR_A_ROOT: usize = 16;
/// The points beyond the number of products, so that a rank is rarely lost by chance.
pub const SPARE_POINTS: usize = 4;
/// The steps that a Hilbert series gets where the basis does not give it, unless it is insisted on: a few seconds.
pub const STEPS_FOR_A_SERIES: u64 = 400_000_000;
/// The share of the series of a finite basis, against 1 for that of the relations.
pub const BASIS_SERIES_SHARE: u64 = 2;
/// The share of counting the values of a Hilbert function, against 1 for expanding its series.
pub const VALUES_SHARE: u64 = 8;

// Membership in an ideal, and syzygies: `presentation` against the bases.

/// The share of a route through an SG-basis, against 1 for the presentation.
pub const IDEAL_BASIS_SHARE: u64 = 8;
/// That of the presentation over a field without a grading, where cofactors reach high degrees in the variables.
pub const PRESENTATION_SHARE_IF_FILTERED: u64 = 4;
/// With a grading over a field it seldom wins, and a round that is cut short for it is lost. So once the ideal has begun,
/// its turns are put off as if they cost so many steps.
pub const PRESENTATION_DELAY: u64 = 1_500_000;
/// That of the presentation once the algebra's basis looks infinite. Only it can end then.
pub const PRESENTATION_SHARE_IF_ENDLESS: u64 = 64;

// Questions that need a finite basis, and have other routes if there is none.

/// A basis counts as infinite once an element passes this degree, given that of the generators.
pub fn endless_degree(generators: u64) -> u64 {
    generators.saturating_mul(8).max(24)
}

/// A basis counts as infinite once it has more elements than this, given the number of generators.
pub fn endless_count(generators: usize) -> usize {
    4 * generators + 32
}

/// The bound after this one, for work that goes in stages. Each stage costs a constant multiple of
/// the last where work grows as a power of the degree.
pub fn next_stage(bound: u64) -> u64 {
    bound.saturating_add(1 + bound / 4)
}

/// Look-ups in one degree from which the Hilbert series is the better way to the values.
pub const LONG_ENUMERATION: u64 = 2_000_000;
/// The most look-ups that counting one degree of a module may take, to spare the syzygies there.
pub const LONGEST_COUNT: u64 = 5_000_000;
/// The steps that the intersection of two monoids gets, for each degree that was searched.
pub const INTERSECTION_STEPS_PER_DEGREE: u64 = 1_000_000;
/// The steps still spent on the lowest relations after a stop, so that there is something to show.
pub const GRACE: u64 = 25_000_000;
/// The most time that those may take, unless the stop came from a budget and must not depend on a clock.
pub const GRACE_TIME: Duration = Duration::from_millis(150);

// Elimination modulo a prime.

/// The products that vector instructions add up in a step.
pub const VECTOR_PRODUCTS: usize = 128;
/// The most blocks of rows that are held at once. Each is a job for a thread.
pub const BLOCKS_AT_ONCE: usize = 16;
/// The columns from which blocks are updated in parallel after each new panel.
pub const PARALLEL_BLOCK_WIDTH: usize = 400;

// Dense systems over QQ and ZZ.

/// The products of digits that vector instructions add up in a step.
pub const DIGIT_PRODUCTS: usize = 100;
/// After so many unlucky primes another route takes over. Only input that was made for it gets there.
pub const PRIMES_TO_TRY: usize = 3;
/// Solving for a column costs so many times less than solving for a row and then adding up the rows.
pub const SOLUTIONS_PER_COMBINATION: usize = 3;
/// The solutions that are found at a time, until they generate the dual of a lattice.
pub const SOLUTIONS_AT_ONCE: usize = 4;

// Threads and memory.

/// The steps that the finest grading of the input may take: a fraction of a second, enough for several hundred variables.
pub const STEPS_FOR_A_MULTIGRADING: usize = 30_000_000;
/// The steps after which a question with a checkpoint is first stopped to be saved: a few seconds. Each later
/// stretch is twice the last, so that work which cannot be continued is done at most twice over.
pub const STEPS_BEFORE_A_SAVE: u64 = 500_000_000;
/// The most rows that are held dense at once.
pub const BATCH: usize = 128;
/// The columns whose reducers get their tails reduced in one pass over a ring. They meet each other unreduced.
pub const SETTLED_AT_ONCE: usize = 4;
/// Steps from which the reduction of one column is shared among threads.
pub const PARALLEL_COLUMN: usize = 20_000;
/// The clashes of words that one thread tests at a time.
pub const PARALLEL_CLASHES: usize = 2048;
/// The monomials that one thread multiplies by the terms of a generator, or finds reducers for, at a time.
pub const PRODUCTS_IN_A_JOB: usize = 512;
/// Roughly the bytes that cached power products may take.
pub const CACHE_BYTES: usize = 320 << 20;

// Gröbner bases: `f4` and `lifted-f4` against `buchberger`.

/// The share of Buchberger's algorithm. It also has the first turn, in which small problems end.
pub const PLAIN_GROEBNER_SHARE: u64 = 4;
/// The share of F4 in an order that compares degrees first, where it is hardly ever the slower.
pub const F4_SHARE: u64 = 1024;
/// Its share if the order must be changed, also over QQ if there is no grading. It is less, since generators may be
/// close to a basis in the order asked for.
pub const CHANGE_OF_ORDER_SHARE: u64 = 128;
/// Its least share for that over QQ with a grading, where the Hilbert series spares it most of Buchberger's pairs.
pub const GRADED_CHANGE_SHARE: u64 = 16;

/// Its least share over a larger field, whose basis gives more variables and spoils any grading.
pub const FLAT_SHARE: u64 = 8;
/// The share of an elimination over ZZ with the parameters as variables, against 1 for that over their ring, whose
/// steps hide work in it.
pub const OVER_INTEGERS_SHARE: u64 = 32;
/// The highest rank of a ring whose basis becomes variables. Its table of products has about half the square of that.
pub const FLAT_DEGREE: usize = 8;

/// Its share over QQ, where the coefficients of Buchberger's algorithm have reached so many bits. The cost of that is
/// quadratic in their length, and the cost of the primes is linear. They break even at about a word.
pub fn lifted_f4_share(bits: u64) -> u64 {
    (bits.min(512).pow(2) / 512).max(1)
}

/// A matrix may take so many times the steps of the largest before it without being cut short.
pub const MATRIX_GROWTH: u64 = 12;
/// The products of monomials that threads look up before the new ones among them are numbered.
pub const PRODUCTS_IN_A_WAVE: usize = 400_000;
/// The most entries of a matrix, at about 8 bytes each. Beyond them Buchberger's algorithm, which needs less, goes on alone.
pub const MATRIX_ENTRIES: usize = 1 << 29;
/// Independent blocks of a matrix are eliminated together while their rows fit the lanes of the kernel.
pub const MATRIX_PART_ROWS: usize = 32;
/// The largest dimension of a quotient for FGLM, whose dense matrices then take about a gigabyte.
pub const FGLM_DIMENSION: usize = 8192;
/// The steps that a Hilbert series may take beyond a share of the work that it guides.
pub const SERIES_STEPS: usize = 1_000_000;
/// The most coefficients of its numerator.
pub const SERIES_DEGREES: u64 = 1 << 16;
/// The bits by which a lifted fraction must be shorter than the modulus. A false one only fails its proof.
pub const LIFT_MARGIN_BITS: u64 = 24;
/// If so many primes in a row take another course than the first, that one was unlucky.
pub const FAILED_PRIMES: usize = 4;
