//! The centroid tree, its splits and its search, against their definitions.

mod common;

use common::{Model, Rng, models, shapes};
use heavypath::{CentroidTree, Error, Forest, Hld};

fn decompose(forest: &Forest) -> CentroidTree {
    CentroidTree::new(&Hld::new(forest))
}

fn path(len: usize) -> Forest {
    Forest::from_parents((0..len).map(|vertex| vertex.checked_sub(1))).unwrap()
}

fn sorted(vertices: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut vertices: Vec<_> = vertices.collect();
    vertices.sort_unstable();
    vertices
}

#[test]
fn nine_vertices_split_as_worked_out_on_paper() {
    let [a, b, c, d, e, f, g, h, i] = std::array::from_fn(|vertex| vertex);
    let edges = [(b, d), (c, f), (e, g), (c, h), (a, c), (e, a), (b, e), (b, i)];
    for root in 0..9 {
        let centroids = decompose(&Forest::from_edges(9, edges).unwrap().rooted_at(root));
        assert!(centroids.roots().eq([e]));
        assert_eq!(sorted(centroids.children(e)), [b, c, g]);
        assert_eq!(sorted(centroids.children(b)), [d, i]);
        assert_eq!(sorted(centroids.children(c)), [a, f, h]);
    }
}

#[test]
fn of_two_centroids_the_upper_is_taken() {
    assert!(decompose(&path(4)).roots().eq([1]));
    assert!(decompose(&path(4).rooted_at(3)).roots().eq([2]));
}

#[test]
fn each_vertex_is_a_centroid_of_a_connected_component() {
    for model in models(1) {
        let centroids = decompose(&model.forest());
        assert_eq!(centroids.roots().count(), model.len() - model.edges.len());
        assert!(
            sorted(centroids.roots().flat_map(|root| centroids.component(root)))
                .into_iter()
                .eq(0..model.len())
        );
        for vertex in 0..model.len() {
            let (size, depth) = (centroids.size(vertex), centroids.depth(vertex));
            let members = sorted(centroids.component(vertex));
            let joined = |&&v: &&usize| model.parents[v].is_some_and(|p| members.contains(&p));
            assert_eq!((members.len(), members.iter().filter(joined).count()), (size, size - 1));
            assert!(1 << depth <= model.len());
            assert_eq!(centroids.ancestors(vertex).count(), depth + 1);
            assert_eq!(centroids.parent(vertex).is_none(), depth == 0);
            for child in centroids.children(vertex) {
                assert_eq!(centroids.parent(child), Some(vertex));
                assert!(2 * centroids.size(child) <= size);
            }
            let below = centroids.children(vertex).flat_map(|child| centroids.component(child));
            assert_eq!(sorted(below.chain([vertex])), members);
        }
    }
}

#[test]
fn the_lca_is_the_first_vertex_of_the_path_to_be_removed() {
    let mut rng = Rng(2);
    for model in models(2).iter().filter(|model| model.len() > 0) {
        let centroids = decompose(&model.forest());
        for _ in 0..40 {
            let (a, b) = (rng.below(model.len()), rng.below(model.len()));
            let first = |path: Vec<usize>| path.into_iter().min_by_key(|&v| centroids.depth(v));
            assert_eq!(centroids.lca(a, b), model.path(a, b).and_then(first));
        }
    }
}

#[test]
fn splits_part_each_pair_once_at_its_distance() {
    let mut rng = Rng(3);
    for model in models(3).iter().filter(|model| model.len() <= 130) {
        let (len, centroids) = (model.len(), decompose(&model.forest()));
        let lengths: Vec<i64> = model.edges.iter().map(|_| rng.signed(50)).collect();
        let (mut found, mut seen) = (vec![vec![None; len]; len], vec![false; len]);
        let visited = centroids.for_each_split(lengths.iter().copied(), |split| {
            let (centroid, members) = (split.centroid(), split.members());
            assert!(centroids.parent(centroid).is_none_or(|parent| seen[parent]));
            seen[centroid] = true;
            assert_eq!(members.len(), centroids.size(centroid));
            assert_eq!(split.branches().len(), centroids.children(centroid).count());
            found[centroid][centroid] = Some(0);
            let mut earlier = 1;
            for branch in split.branches() {
                assert!(branch.is_sorted_by_key(|member| member.hops));
                for (index, a) in (earlier..).zip(branch) {
                    let path = model.path(a.vertex, centroid).unwrap();
                    assert_eq!((a.hops + 1, members[a.previous].vertex), (path.len(), path[1]));
                    assert!(a.previous < index);
                    for b in &members[..earlier] {
                        for (from, to) in [(a.vertex, b.vertex), (b.vertex, a.vertex)] {
                            assert_eq!(found[from][to].replace(a.distance + b.distance), None);
                        }
                    }
                }
                earlier += branch.len();
            }
        });
        assert_eq!(visited, Ok(()));
        (0..len).for_each(|from| assert_eq!(found[from], model.distances(from, &lengths)));
    }
}

#[test]
fn splits_refuse_bad_lengths_before_any_visit() {
    let visit = |lengths: &[i8]| {
        decompose(&path(3)).for_each_split(lengths.iter().copied(), |_| panic!("visited"))
    };
    assert_eq!(visit(&[1]), Err(Error::WrongCount { expected: 2, found: 1 }));
    assert_eq!(visit(&[100, 100]), Err(Error::LengthOverflow { edge: 0 }));
}

/// Plays Nav: the oracle names a random edge of the path, in a random direction.
fn questions(centroids: &CentroidTree, hidden: usize, rng: &mut Rng) -> u32 {
    let (hld, mut asked) = (centroids.hld(), 0);
    let found = centroids.locate(hld.ancestor(hidden, hld.depth(hidden)).unwrap(), |vertex| {
        asked += 1;
        let hops = hld.hops(vertex, hidden).filter(|&hops| hops > 0)?;
        let step = rng.below(hops);
        let mut edge = [step, step + 1].map(|steps| hld.kth(vertex, hidden, steps).unwrap());
        rng.shuffle(&mut edge);
        edge.into_iter().find(|&end| end != vertex)
    });
    assert_eq!(found, Some(hidden));
    asked
}

#[test]
fn nav_takes_at_most_log_n_plus_one_questions() {
    let mut rng = Rng(4);
    let large = shapes(1000, &mut rng);
    let large: Vec<_> = large.iter().map(|shape| Model::scrambled(shape, &mut rng)).collect();
    for forest in models(4).iter().chain(&large).map(Model::forest).chain([path(100_000)]) {
        let centroids = decompose(&forest);
        for hidden in 0..forest.len() {
            assert!(questions(&centroids, hidden, &mut rng) <= forest.len().ilog2() + 1);
        }
    }
}

#[test]
fn a_search_takes_any_vertex_in_the_right_direction_and_reports_lies() {
    let centroids = decompose(&path(15));
    let toward = |u: usize| (u != 5).then_some(if u < 5 { 14 } else { 0 });
    assert_eq!(centroids.locate(0, toward), Some(5));
    assert_eq!(centroids.locate(0, |u| Some(if u == 7 { 0 } else { 14 })), None);
    assert_eq!(centroids.locate(0, Some), None);
    let apart = decompose(&Forest::from_edges(3, [(0, 1)]).unwrap());
    assert_eq!(apart.locate(0, |_| Some(2)), None);
}

#[test]
fn a_long_path_builds_on_a_small_stack() {
    let build = || decompose(&path((1 << 19) - 1)).depth(0);
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(build);
    assert_eq!(thread.unwrap().join().unwrap(), 18);
}
