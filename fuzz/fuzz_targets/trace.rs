#![no_main]
kinesic_fuzz::libfuzzer_target!(TRACE);
