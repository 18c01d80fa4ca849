//! ANSI.COM as a command: it installs the resident program, changes it, and removes it.

mod amis;
mod block;
mod choice;
mod disk_buffers;
mod hma;
mod hooks;
mod image;
mod kernel;
mod listen;
mod load;
mod look;
mod obey;
mod output;
mod own_folder;
mod place;
mod probe;
mod rival;
mod running;
mod save;
mod scroll_back;
mod send;
mod start;
mod status;
mod text_file;
mod tiny;
mod way;
