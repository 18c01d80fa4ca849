//! Gets the resident program its memory, and links it there. It has a block of its own, with no PSP
//! and no environment: the instance with its buffer, any scroll-back, the entry, and the code
//! unless that is in the HMA.

use super::choice::Choice;
use crate::command::code_page;
use crate::command::link::Segment;
use crate::command::options::{LARGEST_BUFFER, Options};
use crate::command::words::Item;
use crate::console::buffer::{Bounds, reserved};
use crate::console::kept_rows::KeptRows;
use crate::console::keys::keystack;
use crate::hardware::dos;
use crate::hardware::far::{Far, far};
use crate::hardware::memory::{Xms, paragraphs};
use crate::hardware::storage::Kind;
use crate::install::image::{self, *};
use crate::install::instance::Instance;
use crate::install::io::error::Error;
use crate::install::machine::{kernel, probe};
use crate::install::memory::disk_buffers;
use crate::install::memory::hma::Room;
use crate::install::memory::load_method::{self, LoadMethod};
use crate::install::memory::scroll_back;
use crate::instance::{History, Settings, Window};
use crate::parts::{Part, Parts, is_tiny};

/// DOSBox's DOS has no stack to lend, but its BIOS and its XMS driver take next to none.
const VIEW_STACK: u16 = 192;

/// What the block must hold.
struct Needs {
    /// The bytes of the instance, without the key buffer.
    fixed: u16,
    buffer: u16,
    /// These two are paragraphs.
    history: u16,
    code: u16,
}

impl Needs {
    fn instance(&self) -> u16 {
        paragraphs(self.fixed + self.buffer)
    }

    fn before_code(&self) -> u16 {
        self.instance() + self.history
    }

    fn all(&self) -> u16 {
        self.before_code() + self.code
    }

    /// In conventional memory, or after a device. The buffer is cut down to what fits.
    fn allocate(&mut self, method: &mut LoadMethod) -> Result<u16, Error> {
        loop {
            let lacking = match method.allocate(self.all(), self.code) {
                Ok(block) => return Ok(block.segment),
                Err(most) => self.all().saturating_sub(most).max(1),
            };
            if self.buffer == 0 || lacking > paragraphs(self.buffer) {
                return Err(if lacking < self.history {
                    Error::NO_ROOM_FOR_LINES
                } else {
                    Error::NO_ROOM
                });
            }
            self.buffer = self.buffer.saturating_sub(16 * lacking);
        }
    }
}

pub fn place(
    options: &Options,
    method: &mut LoadMethod,
    older: Option<Instance>,
    choice: &mut Choice,
) -> Result<Instance, Error> {
    // A task's or a window's memory goes when that ends, but any other would stay taken.
    let is_for_good = !probe::is_in_task();
    let may_go_high =
        is_for_good && !(options.has(Item::Low)) && choice.settings.window == Window::None;
    let parts = &mut choice.settings.parts;
    let mut history = History::NONE;
    let mut needs =
        Needs { fixed: 0, buffer: options.buffer.min(LARGEST_BUFFER), history: 0, code: 0 };
    if Part::History.exists() && options.history != 0 {
        scroll_back::allocate(options, is_for_good, parts, &mut history);
        needs.history = scroll_back::paragraphs_needed(&history.ring, parts);
    }
    let sharer = older.filter(|older| older.parts() == *parts);
    if sharer.is_none() {
        parts.set(Part::Hma, false);
        needs.code =
            paragraphs(image::bytes(parts, Segment::Entry) + image::bytes(parts, Segment::Code));
    }
    let start = image::bytes(parts, Segment::Instance);
    // After the buffer come the code page, the keystack and the view's stack.
    let own_stack = if parts.has(Part::Hotkey) && parts.has(Part::Dosbox) { VIEW_STACK } else { 0 };
    let page_bytes = code_page::resident_bytes(parts);
    needs.fixed = start
        + reserved()
        + page_bytes
        + own_stack
        + if Part::Keystack.exists() && choice.has_keystack { keystack::ROOM } else { 0 };

    method.move_installer(needs.all(), needs.code);
    let mut high = (may_go_high && !method.is_device())
        .then(|| load_method::allocate_high(needs.all()))
        .flatten();
    let wants_hma = Part::Hma.exists() && may_go_high && high.is_none() && sharer.is_none();
    let xms = (wants_hma && !probe::is_under_windows()).then(Xms::find).flatten();
    let mut room = sharer.and_then(Instance::room_in_hma);
    if let Some(xms) = xms {
        // Of a history in XMS or EMS, the workspace goes along.
        let workspace = if scroll_back::kind(parts) == Kind::Block { 0 } else { needs.history };
        room = take_room_in_hma(xms, parts, method, 16 * workspace);
        if let Some(room) = room {
            history.workspace = room.code().plus(image::bytes(parts, Segment::Code));
            needs.history -= workspace;
            needs.code = paragraphs(image::bytes(parts, Segment::Entry));
            high = (!method.is_device()).then(|| load_method::allocate_high(needs.all())).flatten();
        }
    }
    let segment = high.map_or_else(|| needs.allocate(method), Ok).inspect_err(|_| {
        // SAFETY: nothing has been installed that could use them.
        unsafe {
            if Part::History.exists() {
                scroll_back::free(&history, parts);
            }
            room.filter(|_| sharer.is_none()).into_iter().for_each(|room| room.release());
        }
    })?;

    let entry = sharer.map_or(segment + needs.before_code(), Instance::entry_segment);
    let code = room.map_or(Far::new(entry, 0), Room::code);
    let mut layout = Layout { instance: segment, entry, code, is_shared: sharer.is_some() };
    // SAFETY: the block and the room were sized for this.
    let mut link = || unsafe { image::link(parts, &mut layout) };
    match xms.filter(|_| room.is_some()) {
        Some(xms) => xms.with_a20(link).ok_or(Error::NO_ROOM)?,
        None => link(),
    }
    if let Some(xms) = xms
        && let Some(offset) = image::offset(parts, &PLACE_XMS_ENTRY)
    {
        // SAFETY: that is its place.
        unsafe { dos::link(Far::new(entry, offset), xms.0) };
    }
    if needs.history != 0 {
        history.workspace = Far::new(segment + needs.instance(), 0);
        if scroll_back::kind(parts) == Kind::Block {
            history.storage.place.segment =
                history.workspace.segment + scroll_back::paragraphs_before_lines(parts);
        }
    }
    if own_stack != 0 {
        history.own_stack = needs.fixed + needs.buffer;
    }
    let (instance, bounds) = (Instance { segment }, Bounds::new(start, needs.buffer));
    choice.settings.segment = segment;
    // SAFETY: each value is of its place's type.
    unsafe {
        dos::copy(instance.at(0), far(&choice.settings), size_of::<Settings>() as u16);
        instance.write(&PLACE_KEY_BOUNDS, &bounds);
        instance.write(&PLACE_POLL_SITE, &choice.poll_site);
        if is_tiny() {
            return Ok(instance);
        }
        instance.write(&PLACE_DOS_STACKS, &choice.dos_stacks);
        instance.write(&PLACE_KERNEL, &choice.kernel);
        instance.write(&PLACE_PROCESS_FIELD, &kernel::process_field());
        instance.write(&PLACE_DISPLAY_FACTS, &choice.display);
        instance
            .write(&PLACE_WINDOWS_PIECES, &windows_pieces(instance, needs.fixed + needs.buffer));
        instance.write(
            &PLACE_KEYSTACK_ROOM,
            &if choice.has_keystack { bounds.end + page_bytes } else { 0 },
        );
        instance.write(&PLACE_CODE_PAGE, &bounds.end);
        instance.write(&PLACE_HISTORY, &history);
        instance.write(&PLACE_KEPT_ROWS, &KeptRows::new(instance.rows() as u8));
    }
    Ok(instance)
}

/// The first piece's length, and the second's address and length. The DOS boxes share the history's
/// lines, so the ring that orders them is left out.
fn windows_pieces(instance: Instance, bytes: u16) -> [u16; 4] {
    let (gap, resume) = match instance.offset(&PLACE_HISTORY) {
        Some(history) => (history, history + size_of::<History>() as u16),
        None => (2, 2),
    };
    [gap, resume, instance.segment, bytes - resume]
}

/// It also puts the part `Hma` in, if there is room.
fn take_room_in_hma(
    xms: Xms,
    parts: &mut Parts,
    method: &LoadMethod,
    more_bytes: u16,
) -> Option<Room> {
    parts.set(Part::Hma, true);
    let bytes = image::bytes(parts, Segment::Code) + more_bytes;
    let may_take = !method.is_device() || disk_buffers::can_spare(bytes);
    let room = if may_take { xms.with_a20(|| Room::take(bytes)).flatten() } else { None };
    parts.set(Part::Hma, room.is_some());
    room
}
