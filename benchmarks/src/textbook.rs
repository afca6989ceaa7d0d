//! The decomposition as textbooks and contest libraries have it: adjacency lists, one table for
//! each field, and a path as O(log n) ranges of one segment tree.

pub struct Textbook {
    parent: Vec<u32>,
    head: Vec<u32>,
    pub position: Vec<u32>,
}

impl Textbook {
    pub fn new(len: usize, edges: &[(usize, usize)]) -> Self {
        let mut neighbours = vec![Vec::new(); len];
        for &(a, b) in edges {
            neighbours[a].push(b);
            neighbours[b].push(a);
        }
        let (mut parent, mut order) = (vec![0; len], vec![0]);
        for next in 0..len {
            let vertex = order[next];
            neighbours[vertex].retain(|&other| other != parent[vertex] as usize);
            for &child in &neighbours[vertex] {
                parent[child] = vertex as u32;
                order.push(child);
            }
        }
        let mut size = vec![1; len];
        for &vertex in order[1..].iter().rev() {
            size[parent[vertex] as usize] += size[vertex];
        }
        let (mut head, mut position) = (vec![0; len], vec![0; len]);
        for vertex in order {
            neighbours[vertex].sort_by_key(|&child| std::cmp::Reverse(size[child]));
            let mut next = position[vertex] + 1;
            for (rank, &child) in neighbours[vertex].iter().enumerate() {
                head[child] = if rank == 0 { head[vertex] } else { child as u32 };
                position[child] = next;
                next += size[child];
            }
        }
        Self { parent, head, position }
    }

    /// Visits the ranges of positions on the path, in no useful order.
    #[inline]
    pub fn path(&self, mut a: usize, mut b: usize, mut visit: impl FnMut(std::ops::Range<usize>)) {
        loop {
            if self.position[a] > self.position[b] {
                std::mem::swap(&mut a, &mut b);
            }
            let (head, end) = (self.head[b] as usize, self.position[b] as usize + 1);
            if self.head[a] == self.head[b] {
                return visit(self.position[a] as usize..end);
            }
            visit(self.position[head] as usize..end);
            b = self.parent[head] as usize;
        }
    }

    /// `values`, given by vertex, in the order of positions.
    pub fn arrange<T: Copy>(&self, values: &[T]) -> Vec<T> {
        let mut arranged = values.to_vec();
        for (&position, &value) in self.position.iter().zip(values) {
            arranged[position as usize] = value;
        }
        arranged
    }
}
