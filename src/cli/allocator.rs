//! The program's allocator: the system's, with huge pages for large blocks.
//!
//! Mapping a large block page by page takes a quarter of a large solve, and a sixth of a short sweep.

use std::alloc::{GlobalAlloc, Layout, System};

/// The system's allocator, which asks Linux for huge pages where a block is large enough to hold one.
pub struct HugePages;

// SAFETY: every call goes to the system's allocator unchanged, and the advice alters no contents.
unsafe impl GlobalAlloc for HugePages {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc(layout) }, layout.size())
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        advised(unsafe { System.alloc_zeroed(layout) }, layout.size())
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        advised(unsafe { System.realloc(block, layout, size) }, size)
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(block, layout) }
    }
}

#[inline]
#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
fn advised(block: *mut u8, size: usize) -> *mut u8 {
    #[cfg(target_os = "linux")]
    if size >= 4 << 20 && !block.is_null() {
        // Advice on only a part of a mapping would split it, and then it could not be grown in place.
        let into_page = block as usize % 4096;
        // SAFETY: the pages are those of the block. A system without huge pages refuses, which does no harm.
        unsafe { libc::madvise(block.wrapping_sub(into_page).cast(), size + into_page, libc::MADV_HUGEPAGE) };
    }
    block
}
