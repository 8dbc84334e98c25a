//! Undo and redo, by keeping whole states: chains are small.

#[derive(Clone, Debug, Default)]
pub struct History<T> {
    past: Vec<T>,
    present: T,
    future: Vec<T>,
}

impl<T: Clone + PartialEq> History<T> {
    pub fn present(&self) -> &T {
        &self.present
    }

    /// An edit that changes nothing leaves nothing to undo.
    pub fn edit(&mut self, edit: impl FnOnce(&mut T)) {
        let before = self.present.clone();
        edit(&mut self.present);
        if self.present != before {
            self.past.push(before);
            self.future.clear();
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self) {
        if let Some(state) = self.past.pop() {
            self.future.push(std::mem::replace(&mut self.present, state));
        }
    }

    pub fn redo(&mut self) {
        if let Some(state) = self.future.pop() {
            self.past.push(std::mem::replace(&mut self.present, state));
        }
    }
}
