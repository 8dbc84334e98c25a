//! WebAssembly's allocator has one spin lock for all threads. Keeping freed small blocks on the thread
//! that freed them spares most visits to it.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::ptr;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// Sizes are rounded up to a multiple of this.
const STEP: usize = 16;
const CLASSES: usize = 32;
const ALIGN: usize = 8;
/// What a thread may hoard, in bytes, of each size.
const HOARD: usize = 512 << 10;

/// Free blocks of one size, each of which starts with the address of the next.
struct FreeList {
    first: Cell<*mut u8>,
    bytes: Cell<usize>,
}

/// A new thread allocates its thread-local storage before it has any. This alignment makes that one
/// request too strict for the cache, so that it goes straight to the system.
#[repr(align(64))]
struct Cache([FreeList; CLASSES]);

thread_local! {
    static CACHE: Cache = const {
        Cache([const { FreeList { first: Cell::new(ptr::null_mut()), bytes: Cell::new(0) } }; CLASSES])
    };
}

pub struct ThreadCaching {
    refused: AtomicBool,
}

impl ThreadCaching {
    pub const fn new() -> Self {
        Self { refused: AtomicBool::new(false) }
    }

    /// Whether a request was refused since the last time this was asked.
    pub fn take_refusal(&self) -> bool {
        self.refused.swap(false, Relaxed)
    }

    fn noting_refusal(&self, block: *mut u8) -> *mut u8 {
        if block.is_null() {
            self.refused.store(true, Relaxed);
        }
        block
    }
}

/// The free list that serves a request, and the layout of its blocks.
#[inline]
fn class(layout: Layout) -> Option<(usize, Layout)> {
    let index = layout.size().wrapping_sub(1) / STEP;
    if index >= CLASSES || layout.align() > ALIGN {
        return None;
    }
    Some((index, Layout::from_size_align((index + 1) * STEP, ALIGN).ok()?))
}

// SAFETY: every block comes from `System`, with the layout of its class if it has one, and goes back with
// the same layout. A block on a free list belongs to that list alone, and has room and alignment for a pointer.
unsafe impl GlobalAlloc for ThreadCaching {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let Some((index, rounded)) = class(layout) else {
            return self.noting_refusal(unsafe { System.alloc(layout) });
        };
        CACHE.with(|cache| {
            let list = &cache.0[index];
            let block = list.first.get();
            if block.is_null() {
                return self.noting_refusal(unsafe { System.alloc(rounded) });
            }
            list.first.set(unsafe { block.cast::<*mut u8>().read() });
            list.bytes.set(list.bytes.get() - rounded.size());
            block
        })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        let Some((index, rounded)) = class(layout) else { return unsafe { System.dealloc(block, layout) } };
        CACHE.with(|cache| {
            let list = &cache.0[index];
            if list.bytes.get() >= HOARD {
                return unsafe { System.dealloc(block, rounded) };
            }
            unsafe { block.cast::<*mut u8>().write(list.first.replace(block)) };
            list.bytes.set(list.bytes.get() + rounded.size());
        });
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let wanted = unsafe { Layout::from_size_align_unchecked(size, layout.align()) };
        match (class(layout), class(wanted)) {
            (None, None) => self.noting_refusal(unsafe { System.realloc(block, layout, size) }),
            (old, new) if old == new => block,
            _ => unsafe {
                let moved = self.alloc(wanted);
                if !moved.is_null() {
                    ptr::copy_nonoverlapping(block, moved, layout.size().min(size));
                    self.dealloc(block, layout);
                }
                moved
            },
        }
    }
}
