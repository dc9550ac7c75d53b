//! The connected regions that the tops of a system form.

use crate::record::{Record, SimplexId};

const PAIR_COST: u64 = 4;

pub struct Regions {
    pub members: Vec<Vec<SimplexId>>,
    pub work: u64,
}

/// Groups simplexes whose tops at `level` overlap, sweeping along the first axis.
pub fn connected(record: &Record, simplexes: &[SimplexId], level: f64) -> Regions {
    let mut spans: Vec<_> = simplexes.iter().map(|id| (record.cone.extent(&record.apex(*id), level, 0), *id)).collect();
    spans.sort_by(|a, b| a.0.lo.total_cmp(&b.0.lo));
    let mut leaders: Vec<usize> = (0..spans.len()).collect();
    let mut work = 20 * PAIR_COST * spans.len() as u64;
    for (first, (span, id)) in spans.iter().enumerate() {
        for (second, (_, other)) in
            spans.iter().enumerate().skip(first + 1).take_while(|(_, (next, _))| next.lo <= span.hi)
        {
            work += PAIR_COST;
            // Two simplexes meet in the one whose facets are the higher of theirs.
            let shared: f64 = record.facets(*id).iter().zip(record.facets(*other)).map(|(a, b)| a.max(*b)).sum();
            if shared <= level * (record.n() + 1) as f64 {
                let (a, b) = (leader(&mut leaders, first), leader(&mut leaders, second));
                leaders[a.max(b)] = a.min(b);
            }
        }
    }
    let mut members: Vec<Vec<SimplexId>> = vec![Vec::new(); spans.len()];
    for (index, (_, id)) in spans.iter().enumerate() {
        members[leader(&mut leaders, index)].push(*id);
    }
    members.retain(|region| !region.is_empty());
    Regions { members, work }
}

fn leader(leaders: &mut [usize], mut index: usize) -> usize {
    while leaders[index] != index {
        leaders[index] = leaders[leaders[index]];
        index = leaders[index];
    }
    index
}
