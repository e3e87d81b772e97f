use super::*;

fn property(name: &str) -> &'static Property {
    PROPERTIES.iter().find(|it| it.name == name).unwrap()
}

#[test]
fn the_latch_is_proved_and_covered_and_its_fault_is_caught() {
    let (config, folder) = (Config::new("vorne").unwrap(), tempfile::tempdir().unwrap());
    let (mut core, latch) = (Core::new(&config, folder.path()), property("latch"));
    core.prove(latch).unwrap().unwrap();
    core.cover(&[latch]).unwrap().unwrap();
    core.catch(latch, &latch.faults[0]).unwrap().unwrap();

    core.verilog = latch.faults[0].plant(&core.verilog).unwrap();
    let complaint = core.prove(latch).unwrap().unwrap_err();
    assert!(complaint.starts_with("not inductive: "), "{complaint}");
    core.cover(&[latch]).unwrap().unwrap_err();
}

#[test]
fn a_filament_that_never_runs_is_safe_but_misses_its_cover() {
    let (config, folder) = (Config::new("vorne").unwrap(), tempfile::tempdir().unwrap());
    let (mut core, filament) = (Core::new(&config, folder.path()), property("filament"));
    core.verilog =
        (core.verilog).replace("assign filament_a_n = ", "assign filament_a_n = 1'b1 || ");
    core.prove(filament).unwrap().unwrap();
    let complaint = core.cover(&[filament]).unwrap().unwrap_err();
    assert!(
        complaint.starts_with("not reached: phases_alternate"),
        "{complaint}"
    );
}

#[test]
fn the_solver_sees_a_strobe_between_clock_edges() {
    let (config, folder) = (Config::new("vorne").unwrap(), tempfile::tempdir().unwrap());
    let mut core = Core::new(&config, folder.path());
    // It lights the tube only when it might be lit anyway, so every other check still holds.
    let faulty = "assign tube_blank = (wr_n || !scan_slots_shines || scan_slots_phase < 1000) && ";
    core.verilog = core.verilog.replace("assign tube_blank = ", faulty);
    let complaint = core.prove(property("on_time")).unwrap().unwrap_err();
    assert!(
        complaint.starts_with("not inductive: on_time.pins_move_with_clock;"),
        "{complaint}"
    );
}

#[test]
fn resets_that_favour_a_grid_are_caught() {
    let (config, folder) = (Config::new("vorne").unwrap(), tempfile::tempdir().unwrap());
    let (core, turns) = (Core::new(&config, folder.path()), property("turns"));
    core.catch(turns, &turns.faults[0]).unwrap().unwrap();
}

#[test]
fn a_word_left_latched_is_caught_though_the_blanking_pin_is_right() {
    let (chains, folder) = (other_chains().unwrap(), tempfile::tempdir().unwrap());
    let (core, on_time) = (Core::new(&chains[1].1, folder.path()), property("on_time"));
    core.catch(on_time, &on_time.faults[1]).unwrap().unwrap();
}

#[test]
fn every_fault_can_be_planted_in_every_core() {
    let other_chains = other_chains().unwrap().into_iter().map(|it| it.1);
    for config in Module::all().iter().map(Config::from).chain(other_chains) {
        let verilog = vfd_rtl::core_verilog(&config);
        for fault in PROPERTIES
            .iter()
            .flat_map(|it| it.faults_for(config.wiring()))
        {
            assert_ne!(fault.plant(&verilog).unwrap(), verilog);
        }
    }
}
