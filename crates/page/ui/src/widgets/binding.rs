//! A value with the way to replace it, so that a control can edit one part of a form's state.

use leptos::prelude::*;
use std::rc::Rc;

#[derive(Clone)]
pub struct Binding<T> {
    pub value: T,
    set: Rc<dyn Fn(T)>,
}

impl<T: Clone + 'static> Binding<T> {
    pub fn new(value: T, set: impl Fn(T) + 'static) -> Self {
        Self { value, set: Rc::new(set) }
    }

    pub fn of(signal: RwSignal<T>) -> Self
    where
        T: Send + Sync,
    {
        Self::new(signal.get(), move |value| signal.set(value))
    }

    pub fn set(&self, value: T) {
        (self.set)(value);
    }

    pub fn update(&self, change: impl FnOnce(&mut T)) {
        let mut value = self.value.clone();
        change(&mut value);
        self.set(value);
    }

    pub fn part<P: Clone + 'static>(&self, reach: impl Fn(&mut T) -> &mut P + 'static) -> Binding<P> {
        let whole = self.clone();
        let value = reach(&mut self.value.clone()).clone();
        Binding::new(value, move |part| whole.update(|value| *reach(value) = part))
    }

    /// The content of the enum variant that the value now is.
    pub fn variant<P: Clone + 'static>(&self, content: &P, wrap: fn(P) -> T) -> Binding<P> {
        let set = self.set.clone();
        Binding::new(content.clone(), move |content| set(wrap(content)))
    }
}
