//! The registers of the program that made the call.

use crate::hardware::far::Far;

unsafe extern "C" {
    /// `lower` reaches this through BP.
    static mut FRAME: Caller;
}

/// What `enter` and the interrupt have pushed, from the last up. All of it is popped again.
#[repr(C)]
pub struct Caller {
    pub ds_dx: Far,
    pub bp: u16,
    pub es: u16,
    pub di: u16,
    si: u16,
    pub bx: u16,
    pub cx: u16,
    pub al: u8,
    pub ah: u8,
    flags_in_hook: [u8; 2],
    pub hook: Far,
    pub program: Far,
    flags: u8,
}

#[derive(Clone, Copy)]
pub enum Flag {
    Carry = 0x01,
    Zero = 0x40,
}

impl Caller {
    /// # Safety
    /// Only an entry point that `enter` has called may ask, and only once.
    pub unsafe fn of_this_call() -> &'static mut Self {
        let frame = &raw mut FRAME;
        // SAFETY: the caller's promise.
        unsafe { &mut *frame }
    }

    #[inline(always)]
    pub fn ax(&self) -> u16 {
        u16::from_le_bytes([self.al, self.ah])
    }

    #[inline(always)]
    pub fn set_ax(&mut self, value: u16) {
        [self.al, self.ah] = value.to_le_bytes();
    }

    pub fn dl(&self) -> u8 {
        self.ds_dx.offset as u8
    }

    /// Asks the hook to call the previous handler, and then to enter Rust again. It counts only if
    /// the call is not taken.
    pub fn ask_for_return(&mut self) {
        self.flags_in_hook[0] |= Flag::Carry as u8;
    }

    #[inline(always)]
    pub fn set(&mut self, flag: Flag, is_set: bool) {
        if is_set { self.flags |= flag as u8 } else { self.flags &= !(flag as u8) }
    }
}
