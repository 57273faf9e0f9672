//! Address ranges of both families in one sorted table.

use std::cmp::Reverse;
use std::net::IpAddr;

use ipnet::IpNet;

/// Inclusive. IPv4 sits in its IPv6-mapped place.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Range {
    pub first: u128,
    pub last: u128,
}

impl Range {
    /// `None` if the ends are of two families or out of order.
    pub fn between(first: IpAddr, last: IpAddr) -> Option<Self> {
        let range = Self {
            first: position(first),
            last: position(last),
        };
        (first.is_ipv4() == last.is_ipv4() && range.first <= range.last).then_some(range)
    }
}

impl From<IpNet> for Range {
    fn from(net: IpNet) -> Self {
        Self {
            first: position(net.network()),
            last: position(net.broadcast()),
        }
    }
}

fn position(address: IpAddr) -> u128 {
    match address {
        IpAddr::V4(v4) => v4.to_ipv6_mapped().to_bits(),
        IpAddr::V6(v6) => v6.to_bits(),
    }
}

/// Where ranges overlap, the one that starts later, or else the narrower, gives the value.
pub struct RangeMap<T> {
    /// Each value holds from its start up to the next start.
    starts: Vec<u128>,
    values: Vec<Option<T>>,
}

impl<T: Copy + PartialEq> RangeMap<T> {
    pub fn new(mut rows: Vec<(Range, T)>) -> Self {
        rows.sort_by_key(|(range, _)| (range.first, Reverse(range.last)));
        let mut map = Self {
            starts: Vec::new(),
            values: Vec::new(),
        };
        let mut open = Vec::new();
        for (range, value) in rows {
            map.close(&mut open, range.first);
            open.retain(|&(last, _)| last > range.last);
            open.push((range.last, value));
            map.set_from(range.first, Some(value));
        }
        map.close(&mut open, u128::MAX);
        map.starts.shrink_to_fit();
        map.values.shrink_to_fit();
        map
    }

    pub fn get(&self, address: IpAddr) -> Option<T> {
        let position = position(address);
        let after = self.starts.partition_point(|&start| start <= position);
        *self.values.get(after.checked_sub(1)?)?
    }

    /// Ends the open ranges that lie before `limit`, uncovering the ones around them.
    fn close(&mut self, open: &mut Vec<(u128, T)>, limit: u128) {
        while let Some((last, _)) = open.pop_if(|(last, _)| *last < limit) {
            self.set_from(last + 1, open.last().map(|&(_, value)| value));
        }
    }

    fn set_from(&mut self, start: u128, value: Option<T>) {
        if self.starts.pop_if(|last| *last == start).is_some() {
            self.values.pop();
        }
        if self.values.last() != Some(&value) {
            self.starts.push(start);
            self.values.push(value);
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #[test]
        fn a_lookup_agrees_with_a_scan(ends in prop::collection::vec((0..40u128, 0..12u128), 0..12)) {
            // The top of the address space is where arithmetic would overflow.
            let range = |&(back, width): &(u128, u128)| Range {
                first: u128::MAX - back - width,
                last: u128::MAX - back,
            };
            let rows: Vec<_> = ends.iter().map(range).zip(0..).collect();
            let map = RangeMap::new(rows.clone());
            for at in u128::MAX - 60..=u128::MAX {
                let scanned = rows
                    .iter()
                    .filter(|(range, _)| (range.first..=range.last).contains(&at))
                    .max_by_key(|(range, _)| (range.first, Reverse(range.last)));
                prop_assert_eq!(map.get(IpAddr::V6(at.into())), scanned.map(|row| row.1));
            }
        }
    }
}
