//! `cpsp fix`. Its round trip through a spreadsheet is in `sheet.rs`.

mod backup;
mod file_system;
mod import;
mod input_changed_meanwhile;
mod refusals;
mod regions;
mod remedies;
mod repairs;
mod second_run;
