//! Messages and text files.

pub mod error;
pub mod message;
pub mod own_folder;
pub mod printer;
pub mod text_file;
