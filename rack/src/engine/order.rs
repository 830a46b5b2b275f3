//! The order in which modules run, which cables close loops, and how latency is made up for.

/// Paths are lined up by at most this many frames, which is ten seconds.
const MAX_DELAY: u32 = 480_000;

/// The cables that lead forward. They never form a loop.
pub struct Order {
    next: Vec<Vec<usize>>,
}

impl Order {
    pub fn new(nodes: usize) -> Self {
        Self {
            next: vec![Vec::new(); nodes],
        }
    }

    /// Makes `to` run after `from`, unless that would close a loop.
    pub fn link(&mut self, from: usize, to: usize) -> bool {
        let is_forward = !self.reaches(to, from);
        if is_forward {
            self.next[from].push(to);
        }
        is_forward
    }

    fn reaches(&self, start: usize, goal: usize) -> bool {
        let (mut open, mut seen) = (vec![start], vec![false; self.next.len()]);
        while let Some(node) = open.pop() {
            if node == goal {
                return true;
            }
            open.extend(
                self.next[node]
                    .iter()
                    .filter(|&&next| !std::mem::replace(&mut seen[next], true)),
            );
        }
        false
    }

    /// `nodes`, each after all that feed it.
    pub fn sort(&self, nodes: impl Iterator<Item = usize>) -> Vec<usize> {
        let mut waiting = vec![0_usize; self.next.len()];
        self.next
            .iter()
            .flatten()
            .for_each(|&node| waiting[node] += 1);
        let mut ready: Vec<_> = nodes.filter(|&node| waiting[node] == 0).collect();
        ready.reverse();
        let mut sorted = Vec::new();
        // Depth first, so that a signal is still in the cache when it is read.
        while let Some(node) = ready.pop() {
            sorted.push(node);
            for &next in &self.next[node] {
                waiting[next] -= 1;
                ready.extend((waiting[next] == 0).then_some(next));
            }
        }
        sorted
    }

    /// For each node, the latency of the slowest path to its inputs.
    pub fn arrivals(&self, sorted: &[usize], latency: impl Fn(usize) -> u32) -> Vec<u32> {
        let mut arrivals = vec![0_u32; self.next.len()];
        for &node in sorted {
            let leaves = arrivals[node].saturating_add(latency(node)).min(MAX_DELAY);
            self.next[node]
                .iter()
                .for_each(|&next| arrivals[next] = arrivals[next].max(leaves));
        }
        arrivals
    }
}
