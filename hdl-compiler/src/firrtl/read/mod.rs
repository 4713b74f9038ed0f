//! Reads every version of FIRRTL into the high form.
