//! Finds every centroid without traversing its component.
//!
//! Each position keeps the size of what is left of its subtree. The centroid is reached by
//! walking down from the component's top while a child holds more than half. Removing it changes
//! only the sizes on that walk, so the branches below it need no work at all.

use super::{Node, Tables};
use crate::buffer::Buffer;
use crate::forest::NONE;
use crate::hld::Hld;

#[derive(Clone, Copy)]
struct Subtree {
    /// One past its last position in the whole forest.
    end: u32,
    /// The vertices still joined to its top; 0 once that is removed.
    left: u32,
}

/// A component that waits for its centroid.
struct Component {
    /// The position nearest the root.
    top: u32,
    place: u32,
    parent: u32,
    depth: u32,
}

pub(super) fn tables(hld: &Hld) -> Tables {
    let (len, order) = (hld.len(), hld.tables.order());
    let mut subtrees = subtrees(hld);
    let mut nodes = Buffer::filled(len, Node::default());
    let (mut open, mut walk) = (Vec::new(), Vec::new());
    let mut root = 0;
    while (root as usize) < len {
        open.push(Component { top: root, place: root, parent: NONE, depth: 0 });
        root = subtrees[root as usize].end;
        while let Some(Component { top, place, parent, depth }) = open.pop() {
            let size = subtrees[top as usize].left;
            let centroid = remove_centroid(&mut subtrees, top, &mut walk);
            let vertex = order[centroid as usize];
            nodes[place as usize] = Node { vertex, parent, end: place + size, depth };

            let (parent, depth, mut next) = (place, depth + 1, place + 1);
            let mut branch = |top: u32| {
                let left = subtrees[top as usize].left;
                if left == 1 {
                    let vertex = order[top as usize];
                    nodes[next as usize] = Node { vertex, parent, end: next + 1, depth };
                } else if left > 1 {
                    open.push(Component { top, place: next, parent, depth });
                }
                next += left;
            };
            branch(top);
            let mut child = centroid + 1;
            while child < subtrees[centroid as usize].end {
                branch(child);
                child = subtrees[child as usize].end;
            }
        }
    }
    drop(subtrees);
    let mut places = Buffer::filled(len, 0);
    for (place, node) in nodes.iter().enumerate() {
        places[node.vertex as usize] = place as u32;
    }
    Tables { places, nodes }
}

fn subtrees(hld: &Hld) -> Buffer<Subtree> {
    let mut subtrees = Buffer::filled(hld.len(), Subtree { end: 0, left: 1 });
    for position in (0..hld.len()).rev() {
        let size = subtrees[position].left;
        subtrees[position].end = position as u32 + size;
        if let Some(above) = subtrees.get_mut(hld.tables.parent(position as u32) as usize) {
            above.left += size;
        }
    }
    subtrees
}

/// Takes the centroid out of the component at `top`, and returns its position.
#[inline(always)]
fn remove_centroid(subtrees: &mut [Subtree], top: u32, walk: &mut Vec<u32>) -> u32 {
    let size = subtrees[top as usize].left;
    let (mut centroid, mut child, mut unseen) = (top, top + 1, size - 1);
    while unseen > size / 2 {
        let Subtree { end, left } = subtrees[child as usize];
        if left > size / 2 {
            walk.push(centroid);
            (centroid, child, unseen) = (child, child + 1, left - 1);
        } else {
            (child, unseen) = (end, unseen - left);
        }
    }
    let removed = std::mem::take(&mut subtrees[centroid as usize].left);
    for above in walk.drain(..) {
        subtrees[above as usize].left -= removed;
    }
    centroid
}
