//! Problem files, rings chosen at run time, and answers as data for SAGBI computations.
