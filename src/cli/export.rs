use super::{Failure, args::ExportArguments};
pub fn run(_: ExportArguments) -> Result<(), Failure> {
    Ok(())
}
