//! Memory outside the program's own data. In real mode any address can be read.

// `lower` turns each of these into one access through ES.
unsafe extern "C" {
    safe fn far_load_8(segment: u16, offset: u16) -> u8;
    safe fn far_load_16(segment: u16, offset: u16) -> u16;
    fn far_store_8(segment: u16, offset: u16, value: u8);
    fn far_store_16(segment: u16, offset: u16, value: u16);
}

unsafe extern "C" {
    fn copy_words(to_segment: u16, to: u16, from_segment: u16, from: u16, words: u16);
    fn copy_words_in_retraces(to_segment: u16, to: u16, from_segment: u16, from: u16, words: u16);
    /// Gives the byte's offset, or else the end. Only the resident program has it.
    pub safe fn find_byte(segment: u16, start: u16, count: u16, byte: u8) -> u16;
    /// The segment of the program's variables.
    pub safe fn data_segment() -> u16;
}

/// A far pointer to one of the program's variables.
#[inline(always)]
pub fn far<T: ?Sized>(near: *const T) -> Far {
    Far::new(data_segment(), near.expose_provenance() as u16)
}

/// # Safety
/// The owner of `to` must expect the change. If the two overlap, `to` must be the lower.
#[inline(always)]
pub unsafe fn copy(to: Far, from: Far, words: u16) {
    // SAFETY: the caller's promise.
    unsafe { copy_words(to.segment, to.offset, from.segment, from.offset, words) }
}

/// The same, but each word in a retrace of the CGA, where it makes no snow.
///
/// # Safety
/// As for [`copy`].
#[inline(always)]
pub unsafe fn copy_without_snow(to: Far, from: Far, words: u16) {
    // SAFETY: the caller's promise.
    unsafe { copy_words_in_retraces(to.segment, to.offset, from.segment, from.offset, words) }
}

/// Laid out as `les` and the interrupt table have it.
#[derive(Clone, Copy, PartialEq)]
#[repr(C)]
pub struct Far {
    pub offset: u16,
    pub segment: u16,
}

impl Far {
    pub const NULL: Self = Self::new(0, 0);

    #[inline(always)]
    pub const fn new(segment: u16, offset: u16) -> Self {
        Self { offset, segment }
    }

    /// An entry of the interrupt table.
    #[inline(always)]
    pub const fn vector(number: u8) -> Self {
        Self::new(0, 4 * number as u16)
    }

    #[inline(always)]
    pub const fn plus(self, bytes: u16) -> Self {
        Self::new(self.segment, self.offset.wrapping_add(bytes))
    }

    #[inline(always)]
    pub const fn minus(self, bytes: u16) -> Self {
        self.plus(bytes.wrapping_neg())
    }

    #[inline(always)]
    pub fn byte(self) -> u8 {
        far_load_8(self.segment, self.offset)
    }

    #[inline(always)]
    pub fn word(self) -> u16 {
        far_load_16(self.segment, self.offset)
    }

    #[inline(always)]
    pub fn pointer(self) -> Self {
        Self::new(self.plus(2).word(), self.word())
    }

    /// Whether these bytes lie here.
    pub fn holds(mut self, bytes: &[u8]) -> bool {
        for &byte in bytes {
            if self.byte() != byte {
                return false;
            }
            self.offset = self.offset.wrapping_add(1);
        }
        true
    }

    /// # Safety
    /// Its owner must expect the change, and it must not be this program's data.
    #[inline(always)]
    pub unsafe fn set_byte(self, value: u8) {
        // SAFETY: the caller's promise.
        unsafe { far_store_8(self.segment, self.offset, value) }
    }

    /// # Safety
    /// As for [`Self::set_byte`].
    #[inline(always)]
    pub unsafe fn set_word(self, value: u16) {
        // SAFETY: the caller's promise.
        unsafe { far_store_16(self.segment, self.offset, value) }
    }
}
