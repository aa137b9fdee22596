//! Placing a program's buffers in its scratch, which should be small enough to stay in the cache.
//!
//! The scratch is cut into *slots* of equal size. A buffer takes several in a row, and needs each only
//! from its first write to its last read.

use std::collections::BTreeMap;
use std::ops::Range;

/// The moments at which a slot holds something. It is empty for a slot that is never used.
pub(super) type Lifetime = Range<u32>;

/// The first slot of each buffer, which is given as the lifetimes of its slots; and the slots in all.
/// Long buffers go first, and each takes the lowest place that is free.
pub(super) fn allocate(buffers: &[&[Lifetime]]) -> (Vec<usize>, usize) {
    let mut order: Vec<usize> = (0..buffers.len()).collect();
    order.sort_by_key(|&i| (usize::MAX - buffers[i].len(), buffers[i][0].start));
    // For each slot, the end of each lifetime in it by its start.
    let mut slots: Vec<BTreeMap<u32, u32>> = Vec::new();
    let mut places = vec![0; buffers.len()];
    for equally_long in order.chunk_by(|&i, &j| buffers[i].len() == buffers[j].len()) {
        // These come in order of time, so a slot that is in use needs no second look until it is free.
        let mut busy_until = vec![0; slots.len()];
        for &index in equally_long {
            let buffer = buffers[index];
            if buffer.iter().all(Lifetime::is_empty) {
                continue;
            }
            let clash = |slot: usize, life: &Lifetime| {
                let (&start, &end) = slots.get(slot)?.range(..life.end).next_back()?;
                (end > life.start && !life.is_empty()).then_some(start..end)
            };
            let mut first = 0;
            while first < slots.len() {
                if busy_until[first] <= buffer[0].start {
                    match clash(first, &buffer[0]) {
                        Some(other) if other.start <= buffer[0].start => {
                            busy_until[first] = other.end
                        }
                        _ if (first..)
                            .zip(buffer)
                            .all(|(slot, life)| clash(slot, life).is_none()) =>
                        {
                            break;
                        }
                        _ => {}
                    }
                }
                first += 1;
            }
            slots.resize(slots.len().max(first + buffer.len()), BTreeMap::new());
            busy_until.resize(slots.len(), 0);
            for (slot, life) in slots[first..].iter_mut().zip(buffer) {
                if !life.is_empty() {
                    slot.insert(life.start, life.end);
                }
            }
            places[index] = first;
        }
    }
    (places, slots.len())
}
