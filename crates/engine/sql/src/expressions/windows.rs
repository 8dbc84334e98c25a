//! What follows OVER.

use crate::parser::Parser;
use etincelle_plan::{FrameBound, Result, SortKey, Window, WindowFrame};

impl Parser<'_> {
    pub fn window(&mut self) -> Result<Window> {
        let named = |name| Window { name: Some(name), ..Window::default() };
        if !self.at("(") {
            return self.name().map(named);
        }
        if self.sees_name(1) && self.sees(2, ")") {
            return self.parenthesized(Self::name).map(named);
        }
        self.parenthesized(|parser| {
            let mut window = Window::default();
            if parser.eat_any(&["PARTITION BY", "DISTRIBUTE BY", "CLUSTER BY"]) {
                window.partition_by = parser.expressions()?;
            }
            window.order_by = parser.window_order()?;
            if let Some(rows) = parser.choose(&[("ROWS", true), ("RANGE", false)]) {
                let between = parser.eat("BETWEEN");
                let start = parser.frame_bound()?;
                let mut end = FrameBound::CurrentRow;
                if between {
                    parser.expect("AND")?;
                    end = parser.frame_bound()?;
                }
                window.frame = Some(WindowFrame { rows, start, end });
            }
            Ok(window)
        })
    }

    fn window_order(&mut self) -> Result<Vec<SortKey>> {
        if self.eat_any(&["ORDER BY", "SORT BY"]) { self.sort_keys() } else { Ok(Vec::new()) }
    }

    fn frame_bound(&mut self) -> Result<FrameBound> {
        if self.eat("UNBOUNDED PRECEDING") {
            return Ok(FrameBound::UnboundedPreceding);
        }
        if self.eat("UNBOUNDED FOLLOWING") {
            return Ok(FrameBound::UnboundedFollowing);
        }
        if self.eat("CURRENT ROW") {
            return Ok(FrameBound::CurrentRow);
        }
        let distance = self.value_expression()?;
        match self.choose(&[("PRECEDING", true), ("FOLLOWING", false)]) {
            Some(true) => Ok(FrameBound::Preceding(distance)),
            Some(false) => Ok(FrameBound::Following(distance)),
            None => Err(self.expected("PRECEDING or FOLLOWING")),
        }
    }
}
