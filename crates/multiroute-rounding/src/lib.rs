//! Rounds fractional lengths to h-route cuts by multilevel ball growing
