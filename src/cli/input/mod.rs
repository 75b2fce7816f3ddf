//! Files and pipes, read once or several times, on one thread or many.

mod blocks;
mod parallel;
mod phonebook_file;
mod progress;
mod region_file;

pub(super) use blocks::{Block, SAMPLE_LEN};
pub(super) use parallel::for_each_block;
pub(super) use phonebook_file::{Pass, PhonebookFile};
pub(super) use region_file::{RegionFile, can_pair, paired_path};
