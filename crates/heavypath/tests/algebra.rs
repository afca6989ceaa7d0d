//! The stock algebras: their laws, and their values.

mod common;

use std::fmt::Debug;

use common::Rng;
use heavypath::algebra::*;

type Mod = Modular<998_244_353>;

fn fold<M: Monoid>(monoid: &M, values: &[M::Value]) -> M::Value {
    values.iter().fold(monoid.identity(), |fold, value| monoid.combine(&fold, value))
}

fn check_monoid<M: Monoid<Value: PartialEq + Debug>>(
    monoid: M,
    value: impl Fn(&mut Rng) -> M::Value,
) {
    let mut rng = Rng(1);
    for _ in 0..300 {
        let [a, b, c] = [(); 3].map(|()| value(&mut rng));
        assert_eq!(
            monoid.combine(&monoid.combine(&a, &b), &c),
            monoid.combine(&a, &monoid.combine(&b, &c))
        );
        assert_eq!(monoid.combine(&a, &monoid.identity()), a);
        assert_eq!(monoid.combine(&monoid.identity(), &a), a);
        assert!(!M::COMMUTATIVE || monoid.combine(&a, &b) == monoid.combine(&b, &a));
    }
}

/// `act` says what an update does to one value.
fn check_action<M: Monoid<Value: PartialEq + Debug>, A: Action<M>>(
    (monoid, value): (M, impl Fn(&mut Rng) -> M::Value),
    (action, update): (A, impl Fn(&mut Rng) -> A::Update),
    act: impl Fn(&A::Update, &M::Value) -> M::Value,
) {
    let mut rng = Rng(2);
    for _ in 0..300 {
        let values: Vec<_> = (0..=rng.below(5)).map(|_| value(&mut rng)).collect();
        let (first, second, before) = (update(&mut rng), update(&mut rng), fold(&monoid, &values));
        let after: Vec<_> = values.iter().map(|value| act(&second, &act(&first, value))).collect();
        assert_eq!(
            action.apply(&action.compose(&first, &second), &before, values.len()),
            fold(&monoid, &after)
        );
        assert_eq!(action.apply(&action.identity(), &before, values.len()), before);
    }
    check_monoid(monoid, value);
}

fn small(rng: &mut Rng) -> i64 {
    rng.signed(4)
}

fn residue(rng: &mut Rng) -> Mod {
    Mod::new(rng.next())
}

#[test]
fn additions_and_assignments_act_on_each_value() {
    let add = |x: &i64, value: &i64| value + x;
    let maybe = |rng: &mut Rng| (rng.below(3) > 0).then(|| small(rng));
    let assign = |x: &Option<i64>, value: &i64| x.unwrap_or(*value);
    let change = |rng: &mut Rng| [Change::Add, Change::Assign][rng.below(2)](small(rng));
    let changed = |change: &Change<i64>, value: &i64| match *change {
        Change::Add(x) => value + x,
        Change::Assign(x) => x,
    };
    macro_rules! plain {
        ($($monoid:ident)*) => {$(
            check_action(($monoid::new(), small), (Add, small), add);
            check_action(($monoid::new(), small), (Assign, maybe), assign);
            check_action(($monoid::new(), small), (AddOrAssign, change), changed);
        )*};
    }
    plain!(Sum Min Max);
    check_action((Xor::new(), small), (Assign, maybe), assign);
    let multiple = |rng: &mut Rng| 6 * rng.below(20) as u32;
    check_action((Gcd::<u32>::new(), multiple), (Assign, |rng| Some(multiple(rng))), |x, value| {
        x.unwrap_or(*value)
    });
    let run = |rng: &mut Rng| Run::from(small(rng));
    check_action((BestRun::new(), run), (Assign, maybe), |x, value| x.map_or(*value, Run::from));
    let placed = |rng: &mut Rng| (small(rng), rng.below(4));
    check_action((MinAt::new(), placed), (Add, small), |x, value| (value.0 + x, value.1));
    check_action((MaxAt::new(), placed), (Add, small), |x, value| (value.0 + x, value.1));
    let pair = |rng: &mut Rng| (small(rng), small(rng));
    check_action(((Sum::new(), Max::new()), pair), (Add, small), |x, value| {
        (value.0 + x, value.1 + x)
    });
}

#[test]
fn affine_maps_compose_and_act_in_order() {
    let map = |rng: &mut Rng| AffineMap::new(residue(rng), residue(rng));
    check_monoid(Compose::new(), map);
    check_action((Sum::new(), residue), (Affine, map), |map, &x| map.scale * x + map.offset);
    assert_eq!(fold(&Compose::new(), &[AffineMap::new(2, 1), AffineMap::new(10, 3)]).apply(4), 93);
}

#[test]
fn folds_have_the_expected_values() {
    assert_eq!(
        fold(
            &(Sum::new(), Min::new(), Max::new(), Xor::new()),
            &[(-3, -3, -3, 6), (-5, -5, -5, 3)]
        ),
        (-8, -5, -3, 5)
    );
    assert_eq!(
        fold(&(Sum::new(), Min::new(), Max::new()), &[(-1.5, 9e99, -9e99), (0.25, 8e99, -8e99)]),
        (-1.25, 8e99, -8e99)
    );
    assert_eq!(fold(&Sum::new(), &[i64::MAX, 5, -7]), i64::MAX - 2);
    assert_eq!(fold(&Gcd::<u64>::new(), &[84, 0, 120]), 12);
    assert_eq!(fold(&MaxAt::new(), &[(7, 4), (7, 2), (1, 0)]), (7, 2));
    assert_eq!(fold(&MinAt::new(), &[(i64::MAX, 3)]), (i64::MAX, 3));
    assert_eq!(
        fold(&BestRun::new(), &[3, -4, 5, -1, 2, -9, 1].map(Run::from)),
        Run { sum: -3, prefix: 5, suffix: 1, best: 6 }
    );
    assert_eq!(fold(&BestRun::new(), &[-3, -4].map(Run::from)).best, 0);
    assert_eq!(Action::<Sum<f64>>::apply(&Add, &0.5, &1.0, 3), 2.5);
}

#[test]
fn residues_follow_wide_arithmetic() {
    const P: u64 = (1 << 31) - 1;
    let mut rng = Rng(3);
    let mut number = || [0, 1, P - 1, rng.next() % P][rng.below(4)];
    for _ in 0..300 {
        let (a, b) = (number(), number());
        let [x, y] = [a, b].map(Modular::<{ P as u32 }>::new);
        let found = [x + y, x - y, x * y, -x, x.times_plus(y, x), x.repeated(usize::MAX), x.pow(P)];
        let expected = [a + b, a + P - b, a * b, P - a, a * b + a, a * (usize::MAX as u64 % P), a];
        assert_eq!(
            found.map(|residue| u64::from(residue.get())),
            expected.map(|number| number % P)
        );
    }
    assert_eq!(format!("{0} {0:?}", Modular::<7>::new(9)), "2 2 (mod 7)");
}

#[test]
fn a_power_is_a_repeated_product() {
    type Small = Modular<1009>;
    (0..70).fold(Small::new(1), |power, exponent| {
        assert_eq!(Small::new(11).pow(exponent), power);
        power * Small::new(11)
    });
    assert_eq!(Small::new(11).pow(u64::MAX), Small::new(11).pow(u64::MAX % 1008));
}
