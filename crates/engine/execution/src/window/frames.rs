//! Which rows each row's function looks at.

use super::Sorted;
use crate::sort::Order;
use etincelle_logical::{Frame, RangeBound};
use etincelle_plan::{Error, Result};
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Start,
    End,
}

impl Sorted<'_> {
    pub(super) fn frames(&self, frame: &Frame) -> Result<Vec<Range<usize>>> {
        let (starts, ends) = match frame {
            Frame::Rows { start, end } => {
                (self.by_offset(*start, Side::Start), self.by_offset(*end, Side::End))
            }
            Frame::Range { start, end } => {
                (self.by_value(start, Side::Start)?, self.by_value(end, Side::End)?)
            }
        };
        Ok(starts.into_iter().zip(ends).map(|(start, end)| start..end.max(start)).collect())
    }

    fn by_offset(&self, offset: Option<i64>, side: Side) -> Vec<usize> {
        let offset = offset.unwrap_or(if side == Side::Start { i64::MIN } else { i64::MAX });
        let edge = |(row, window): (usize, &Range<usize>)| {
            let edge = (row as i64 + i64::from(side == Side::End)).saturating_add(offset);
            edge.clamp(window.start as i64, window.end as i64) as usize
        };
        self.each_row().map(edge).collect()
    }

    fn by_value(&self, bound: &Option<RangeBound>, side: Side) -> Result<Vec<usize>> {
        let bound = match bound {
            None => return Ok(self.by_offset(None, side)),
            Some(RangeBound::CurrentRow) => {
                return Ok(self
                    .peers
                    .iter()
                    .map(|peers| if side == Side::Start { peers.start } else { peers.end })
                    .collect());
            }
            Some(RangeBound::At(bound)) => bound,
        };
        let [key] = self.order_by else { return Err(Error::internal("a range frame needs one sort key")) };
        let encode =
            |expr| Order::of(self.order_by).encode(&self.start(std::slice::from_ref(expr))?.keys(self.rows)?);
        let (keys, bounds) = (encode(&key.expr)?, encode(bound)?);
        let keys: Vec<_> = keys.iter().map(|key| key.data()).collect();
        let edge = |(row, window): (usize, &Range<usize>)| {
            let bound = bounds.row(row).data();
            window.start
                + keys[window.clone()]
                    .partition_point(|&key| key < bound || side == Side::End && key == bound)
        };
        Ok(self.each_row().map(edge).collect())
    }
}
