//! Learns a change from one pair of files, and makes it in a third.

use std::io::Write;

use hornlab::{Limits, Refactoring, SourceFile};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let read = |bytes: &[u8], name: &str| SourceFile::read(bytes, name.as_ref(), None);
    let old = read(include_bytes!("roads.lp"), "roads.lp")?;
    let new = read(include_bytes!("roads-new.lp"), "roads-new.lp")?;
    let other = read(include_bytes!("trips.lp"), "trips.lp")?;

    let limits = Limits::default();
    let change = Refactoring::learn(&[(&old, &new)], &limits)?.ok_or("no change was learnt")?;
    println!("F(X) = {}", change.scheme());

    let edited = change.apply(&other, &limits)?;
    for doubt in change.doubts().iter().chain(edited.doubts()) {
        println!("doubt: {doubt}");
    }
    for remark in edited.remarks() {
        println!("remark: {remark}");
    }
    std::io::stdout().write_all(&edited.diff("trips.lp"))?;
    Ok(())
}
