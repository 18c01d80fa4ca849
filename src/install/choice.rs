//! Chooses the parts and the first settings, from the command line and the machine.

use super::listen::{self, Errand};
use super::output::{Printer, Refusal};
use super::running::Instance;
use super::way::Way;
use super::{kernel, probe, rival};
use crate::command::options::{Item, Options};
use crate::hardware::bios::{self, keyboard};
use crate::hardware::dos;
use crate::hardware::far::Far;
use crate::hardware::memory::Xms;
use crate::instance::{DOSBOX_SEGMENT, DisplayFacts, Kernel, Landmark, Settings, StandIn, Window};
use crate::parts::{self, IS_FULL, Part, Parts, When};

const ROM_SEGMENT: u16 = 0xF000;
/// The jump with which the processor starts.
const NEVER_ZERO: Far = Far::new(ROM_SEGMENT, 0xFFF0);

pub struct Choice {
    pub settings: Settings,
    pub stand_in: StandIn,
    pub kernel: Kernel,
    pub landmark: Landmark,
    pub display: DisplayFacts,
    pub has_keystack: bool,
}

impl Choice {
    // SAFETY: each field is a number, a `bool` or an enum that has a 0.
    pub const BLANK: Self = unsafe { core::mem::zeroed() };

    /// A further instance starts from the older one's parts, so that it can share its code.
    #[inline(never)]
    pub fn make(
        &mut self,
        options: &Options,
        way: &Way,
        older: Option<Instance>,
        out: &mut Printer,
    ) -> Result<(), Refusal> {
        let window = probe::window();
        // A multitasker draws DOS's output itself, and decides who may enter DOS.
        let heard = (window == Window::None).then(|| listen::to(Errand::Write));
        let is_bypassed = heard.is_some_and(|heard| !heard.is_something());
        let is_dosbox =
            is_bypassed || heard.is_some_and(|heard| heard.caller.segment == DOSBOX_SEGMENT);
        let stack = heard.map_or(Far::NULL, |heard| heard.stack);
        if older.is_none()
            && !(is_bypassed && probe::is_dosbox())
            && (is_bypassed || rival::is_loaded())
        {
            rival::complain(out);
            return Err(Refusal::SAID);
        }
        let settings = &mut self.settings;
        (settings.is_on, settings.is_fast, settings.window) = (true, true, window);
        settings.in_dos = dos::in_dos_flag();
        set_asked_parts(&mut settings.parts, options, older);
        self.display.modes = probe::adapter(&mut settings.parts);
        if window != Window::None {
            settings.parts.set(Part::Windowed, true);
        }
        self.listen_to_keyboard(options, older);
        let has_stacks = IS_FULL && self.find_stacks(stack);
        let parts = &mut self.settings.parts;
        let wants_keystack = IS_FULL && probe::wants_keystack();
        if older.is_none() {
            let is_dos_2 = dos::major_version() < 3;
            parts.set(Part::Dos2, is_dos_2);
            // PRINT looks for its own code there, and without it would install again.
            parts.set(Part::OldPrint, is_dos_2 && Far::vector(0x2F).pointer() != Far::NULL);
            parts.set(Part::DrDos, has_stacks && !listen::to(Errand::WriteRaw).is_something());
            parts.set(Part::Bypassed, is_bypassed);
            parts.set(Part::Dosbox, is_dosbox);
            let may_meet_windows = way.is_device() || IS_FULL && Xms::find().is_some();
            parts.set(Part::Windows, IS_FULL && probe::is_386() && !is_dos_2 && may_meet_windows);
            parts.set(Part::Keystack, wants_keystack);
            parts.set(Part::QuietKeys, !parts.has(Part::OldKeyCalls) && !wants_keystack);
        }
        self.has_keystack = wants_keystack && parts.has(Part::Keystack);
        let takes_writes = parts.has(Part::WholeWrites) || parts.has(Part::DrDos);
        let can_take_writes = takes_writes && has_stacks && kernel::find(parts, &mut self.kernel);
        if !can_take_writes && (older.is_none() || window == Window::None) {
            parts.set(Part::WholeWrites, false);
            parts.set(Part::DrDos, false);
        }
        if IS_FULL {
            self.display.extended_error = kernel::extended_error();
        }
        Ok(())
    }

    /// False if the driver can't stand in for this DOS. `stack` is the one that a write was on.
    fn find_stacks(&mut self, stack: Far) -> bool {
        let segment = self.settings.in_dos.segment;
        let critical_error = kernel::critical_error().filter(|_| stack.segment == segment);
        self.stand_in.critical_error = critical_error.unwrap_or(NEVER_ZERO);
        if critical_error.is_some() {
            let other = listen::to(Errand::WriteCharacter).stack;
            self.stand_in.stack = stack.offset;
            self.stand_in.character_stack =
                if other.segment == segment { other.offset } else { stack.offset };
        }
        critical_error.is_some()
    }

    /// A program that hooked INT 16h before us may know only the old functions, so DOS's are made
    /// the enhanced ones only where the BIOS comes next, or on ANSI.SYS's `/X`.
    fn listen_to_keyboard(&mut self, options: &Options, older: Option<Instance>) {
        let heard = listen::to(Errand::LookForKey);
        let call = heard.caller.minus(2);
        self.landmark = Landmark { offset: call.offset, word: call.word() };
        self.kernel.key_status = (heard.ax >> 8) as u8 & keyboard::ENHANCED | keyboard::STATUS;
        if let Some(older) = older {
            return self.settings.enhanced_keyboard = older.enhanced_keyboard();
        }
        let is_enhanced = IS_FULL && bios::KB_FLAG_3.byte() & bios::ENHANCED_KEYBOARD != 0;
        let is_bios_next = Far::vector(0x16).pointer().segment >= ROM_SEGMENT;
        let asked = options.choice(Item::EnhancedCalls);
        let is_doubtful =
            asked.is_none() && !is_bios_next && self.kernel.key_status == keyboard::STATUS;
        self.settings.parts.set(Part::KnownCaller, heard.is_something());
        self.settings.parts.set(Part::OldKeyCalls, is_enhanced && is_doubtful);
        if is_enhanced && asked.unwrap_or(is_bios_next) {
            self.settings.enhanced_keyboard = keyboard::ENHANCED;
        }
    }
}

fn set_asked_parts(parts: &mut Parts, options: &Options, older: Option<Instance>) {
    *parts = *older.map_or(&Parts::USUAL, Instance::parts);
    parts.set(Part::Keys, options.buffer != 0 || older.is_some_and(|it| it.has(Part::Keys)));
    if !IS_FULL {
        return;
    }
    for listed in &parts::CHOOSABLE {
        let for_small = (options.has(Item::Small) && listed.when == When::Usual).then_some(false);
        if let Some(is_in) = options.part(listed.part).or(for_small) {
            parts.set(listed.part, is_in);
        }
    }
    if parts.has(Part::WholeWrites) {
        parts.set(Part::Slides, true);
    }
    if options.lines != 0 {
        parts.set(Part::History, true);
    }
    if options.has_look() {
        parts.set(Part::Look, true);
    }
    let needs_both = parts.has(Part::History) || parts.has(Part::Modern);
    parts.set(Part::Waits, needs_both || parts.has(Part::Utf8));
    parts.set(Part::VideoCalls, needs_both || parts.has(Part::Look));
}
