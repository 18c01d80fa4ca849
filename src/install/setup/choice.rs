//! Chooses the parts and the first settings, from the command line and the machine.

use crate::command::options::Options;
use crate::command::words::{ITEMS_OF_PARTS, Item};
use crate::hardware::bios::{self, keyboard};
use crate::hardware::dos;
use crate::hardware::far::Far;
use crate::hardware::memory::Xms;
use crate::install::instance::Instance;
use crate::install::io::error::Error;
use crate::install::io::printer::Printer;
use crate::install::machine::kernel;
use crate::install::machine::other_driver;
use crate::install::machine::probe;
use crate::install::machine::trace::{self, Request};
use crate::install::memory::load_method::LoadMethod;
use crate::instance::{
    DOSBOX_SEGMENT, DisplayFacts, DosStacks, Kernel, PollSite, Settings, Window,
};
use crate::parts::{Part, Parts, When};

const ROM_SEGMENT: u16 = 0xF000;
/// The jump with which the processor starts.
const NEVER_ZERO: Far = Far::new(ROM_SEGMENT, 0xFFF0);

pub struct Choice {
    pub settings: Settings,
    pub dos_stacks: DosStacks,
    pub kernel: Kernel,
    pub poll_site: PollSite,
    pub display: DisplayFacts,
    pub has_keystack: bool,
}

impl Choice {
    // SAFETY: each field is a number, a `bool` or an enum that has a 0.
    pub const BLANK: Self = unsafe { core::mem::zeroed() };

    /// A further instance starts from the older one's parts, so that it can share its code.
    pub fn make(
        &mut self,
        options: &Options,
        method: &LoadMethod,
        older: Option<Instance>,
        out: &mut Printer,
    ) -> Result<(), Error> {
        let window = probe::window();
        // A multitasker draws DOS's output itself, and decides who may enter DOS.
        let (mut is_bypassed, mut is_dosbox, mut stack) = (false, false, Far::NULL);
        if window == Window::None {
            let write = trace::run(Request::Write);
            (is_bypassed, stack) = (!write.happened(), write.stack);
            is_dosbox = is_bypassed || write.caller.segment == DOSBOX_SEGMENT;
        }
        if older.is_none()
            && !(is_bypassed && probe::is_dosbox())
            && (is_bypassed || other_driver::is_loaded())
        {
            other_driver::report(out);
            return Err(Error::REPORTED);
        }
        let settings = &mut self.settings;
        (settings.is_on, settings.is_fast, settings.window) = (true, true, window);
        settings.in_dos = dos::in_dos_flag();
        set_asked_parts(&mut settings.parts, options, older);
        self.display.modes = probe::adapter(&mut settings.parts);
        if window != Window::None {
            settings.parts.set(Part::Multitasker, true);
        }
        self.trace_keyboard(options, older);
        let has_stacks = Part::WholeWrites.exists() && self.find_stacks(stack);
        let parts = &mut self.settings.parts;
        let wants_keystack = Part::Keystack.exists() && probe::wants_keystack();
        if older.is_none() {
            let is_dos_2 = dos::major_version() < 3;
            parts.set(Part::Dos2, is_dos_2);
            // PRINT looks for its own code there, and without it would install again.
            parts.set(Part::OldPrint, is_dos_2 && Far::vector(0x2F).pointer() != Far::NULL);
            parts.set(Part::DrDos, has_stacks && !trace::run(Request::WriteRaw).happened());
            parts.set(Part::DosboxAnsi, is_bypassed);
            parts.set(Part::Dosbox, is_dosbox);
            if Part::Windows.exists() {
                let may_meet_windows = method.is_device() || Xms::find().is_some();
                parts.set(Part::Windows, probe::is_386() && !is_dos_2 && may_meet_windows);
            }
            parts.set(Part::Keystack, wants_keystack);
            parts.set(Part::FastPolls, !parts.has(Part::OldKeyCalls) && !wants_keystack);
        }
        self.has_keystack = wants_keystack && parts.has(Part::Keystack);
        let takes_writes = parts.has(Part::WholeWrites) || parts.has(Part::DrDos);
        let can_take_writes = takes_writes && has_stacks && kernel::find(parts, &mut self.kernel);
        if !can_take_writes && (older.is_none() || window == Window::None) {
            parts.set(Part::WholeWrites, false);
            parts.set(Part::DrDos, false);
        }
        if Part::FastCalls.exists() && !parts.has(Part::WholeWrites) {
            parts.set(Part::FastCalls, false);
        }
        parts.settle_needs();
        if Part::DisplayCalls.exists() {
            self.display.extended_error = kernel::extended_error();
        }
        Ok(())
    }

    /// False if the driver can't work in this DOS's place. `stack` is the one that a write was on.
    fn find_stacks(&mut self, stack: Far) -> bool {
        let segment = self.settings.in_dos.segment;
        let critical_error = kernel::critical_error().filter(|_| stack.segment == segment);
        self.dos_stacks.critical_error = critical_error.unwrap_or(NEVER_ZERO);
        if critical_error.is_some() {
            let other = trace::run(Request::WriteCharacter).stack;
            self.dos_stacks.stack = stack.offset;
            self.dos_stacks.character_stack =
                if other.segment == segment { other.offset } else { stack.offset };
        }
        critical_error.is_some()
    }

    /// A program that hooked INT 16h before us may know only the old functions, so DOS's are made
    /// the enhanced ones only where the BIOS comes next, or on ANSI.SYS's `/X`.
    fn trace_keyboard(&mut self, options: &Options, older: Option<Instance>) {
        let traced = trace::run(Request::PollKeyboard);
        let call = traced.caller.minus(2);
        self.poll_site = PollSite { offset: call.offset, word: call.word() };
        self.kernel.key_status = (traced.ax >> 8) as u8 & keyboard::ENHANCED | keyboard::STATUS;
        let next = Far::vector(0x16).pointer().segment;
        let is_bios_next = next >= ROM_SEGMENT;
        let is_ours_next = older.is_some_and(|older| older.segment == next);
        if !is_bios_next && !is_ours_next && self.settings.window == Window::None {
            self.settings.parts.set(Part::KeyNeighbour, true);
        }
        if let Some(older) = older {
            return self.settings.enhanced_keyboard = older.enhanced_keyboard();
        }
        let is_enhanced =
            Part::EnhancedKeys.exists() && bios::KB_FLAG_3.byte() & bios::ENHANCED_KEYBOARD != 0;
        let asked = options.choice(Item::EnhancedCalls);
        let is_doubtful =
            asked.is_none() && !is_bios_next && self.kernel.key_status == keyboard::STATUS;
        self.settings.parts.set(Part::KnownCaller, traced.happened());
        self.settings.parts.set(Part::OldKeyCalls, is_enhanced && is_doubtful);
        if is_enhanced && asked.unwrap_or(is_bios_next) {
            self.settings.enhanced_keyboard = keyboard::ENHANCED;
        }
    }
}

fn set_asked_parts(parts: &mut Parts, options: &Options, older: Option<Instance>) {
    const USUAL: Parts = Parts::listed_as(&[When::Usual]);
    if Part::AllWords.exists() {
        *parts = older.map_or(USUAL, Instance::parts);
        if options.has(Item::Small) {
            parts.remove_all(&USUAL);
        }
        options.switch_parts(parts);
        if older.is_none() && options.choice(Item::Fast) == Some(false) {
            parts.set(Part::SlowLetters, !options.has(Item::Small));
        }
        for &(item, part) in ITEMS_OF_PARTS {
            if options.has(item) {
                parts.set(part, true);
            }
        }
    }
    // For these two, a size of 0 leaves the part out.
    parts.set(Part::Keys, options.buffer != 0 || older.is_some_and(|it| it.has(Part::Keys)));
    if options.history != 0 {
        parts.set(Part::History, true);
    } else if older.is_none() {
        parts.set(Part::Hotkey, false);
    }
}
