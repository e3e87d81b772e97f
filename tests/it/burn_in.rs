//! What a host can and cannot do to the tube.

use vfd_model::internal::DriverChain;
use vfd_model::{Config, Model, Pace};

#[test]
fn repeated_resets_give_no_grid_more_than_its_share() {
    const SLOT: u64 = 5_760;
    const FRAMES: u64 = 6;
    let config = Config::new("flip").unwrap().with_pace(Pace::Fast);
    for slots_between_resets in [2, 3, 20] {
        let (mut model, mut chain) = (
            Model::new(config.clone()),
            DriverChain::new(config.wiring()),
        );
        let mut lit = [0; 20];
        for cycle in 0..FRAMES * 20 * SLOT {
            let mut pins = model.inputs();
            pins.reset_n = !(5_000..5_600).contains(&(cycle % (slots_between_resets * SLOT)));
            if pins != model.inputs() {
                model.set_inputs(pins);
            }
            let outputs = model.tick();
            chain.drive(outputs);
            if !outputs.tube_blank() {
                chain
                    .selected_grids(config.wiring())
                    .for_each(|grid| lit[grid] += 1);
            }
        }
        let most = *lit.iter().max().unwrap();
        assert!((SLOT..=FRAMES * SLOT).contains(&most), "{lit:?}");
    }
}
