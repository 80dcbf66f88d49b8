//! Reads and writes networks for multiroute: JSON, CSV, SNDlib and TNTP
