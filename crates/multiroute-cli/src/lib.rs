//! The multiroute command: protected flows, cheapest cuts and weakest spots of a network
