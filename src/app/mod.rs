pub fn launch(_: Option<crate::lesson::Lesson>) -> Result<(), String> {
    Ok(())
}
