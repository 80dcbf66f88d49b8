//! Seeded instances and brute-force answers for the tests of multiroute
