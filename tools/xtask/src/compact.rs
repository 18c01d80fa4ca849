//! Takes out of the resident program what an edition can never need, so that its file lacks it too.

use crate::pieces::{Flow, Pieces};
use ansi::command::references::Kind;

impl Pieces {
    /// Decides the jumps that depend on parts which are always left out.
    pub fn settle_jumps(&mut self, absent: &[u8]) {
        for piece in &mut self.all {
            if let Flow::JumpsByPart(part, jumps_with) = piece.flow
                && absent.contains(&part)
            {
                piece.flow = if jumps_with { Flow::IsNotThere } else { Flow::Jumps };
            }
        }
    }

    /// A piece that is dropped but still jumped to stands for the next that is not.
    pub fn drop_where(&mut self, is_dropped: &[bool]) {
        // For each piece: its new index, and how far it moves down.
        let (mut moves, mut kept, mut lost) = (Vec::new(), 0, 0);
        for (piece, &is_dropped) in self.all.iter().zip(is_dropped) {
            moves.push((kept, lost));
            if is_dropped { lost += piece.range.len() } else { kept += 1 }
        }
        let mut bytes = Vec::new();
        let pieces = std::mem::take(&mut self.all).into_iter().zip(&moves).zip(is_dropped);
        for ((mut piece, &(_, own_drop)), _) in pieces.filter(|(_, is_dropped)| !**is_dropped) {
            bytes.extend(&self.bytes[piece.range.clone()]);
            piece.range = piece.range.start - own_drop..bytes.len();
            for reference in &mut piece.references {
                let (target, drop) = moves[reference.target];
                (reference.site, reference.target) = (reference.site - own_drop, target);
                let (width, change) = match reference.kind {
                    Kind::Address | Kind::OutlyingAddress => (2, drop),
                    Kind::ShortAddress => (1, drop),
                    Kind::Distance => (2, drop.wrapping_sub(own_drop)),
                    Kind::ShortDistance => (1, drop.wrapping_sub(own_drop)),
                    Kind::EntrySegment | Kind::InstanceSegment | Kind::None => continue,
                };
                let field = &mut bytes[reference.site..][..width];
                let value =
                    u16::from_le_bytes([field[0], field[width - 1]]).wrapping_sub(change as u16);
                field.copy_from_slice(&value.to_le_bytes()[..width]);
            }
            self.all.push(piece);
        }
        self.bytes = bytes;
        self.firsts = self.firsts.map(|piece| moves[piece].0);
        self.symbols.retain(|_, (piece, _)| !is_dropped[*piece]);
        for (piece, address) in self.symbols.values_mut() {
            (*piece, *address) = (moves[*piece].0, *address - moves[*piece].1);
        }
    }
}
