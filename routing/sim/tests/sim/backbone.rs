//! VSR's backbone on still unit-disk networks, held against the definitions.

use streetlink_protocols::{BackboneRole, Rank};

use super::*;

/// Checks that each partition has one leader and a connected backbone, and that no node is more than two hops from its
/// dominator or three from its clusterhead. Gives the number of dominators.
fn check(points: &[Point], backbone_roles: &[(NodeId, BackboneRole)], context: &str) -> usize {
    let linked = |one: usize, other: usize| {
        points[backbone_roles[one].0.index()].distance(points[backbone_roles[other].0.index()]) <= 250.0
    };
    let (all, is_dominator) = (0..backbone_roles.len(), |node: usize| backbone_roles[node].1.rank >= Rank::Dominator);
    let partitions = brute_force_partitions(all.len(), linked);
    let backbones =
        brute_force_partitions(all.len(), |one, other| is_dominator(one) && is_dominator(other) && linked(one, other));
    for (node, (id, role)) in backbone_roles.iter().enumerate() {
        let leaders: Vec<usize> = all
            .clone()
            .filter(|&other| partitions[other] == partitions[node] && backbone_roles[other].1.rank == Rank::Leader)
            .collect();
        assert_eq!(leaders.len(), 1, "{context}: leaders of {id:?}");
        assert!(!is_dominator(node) || backbones[node] == backbones[leaders[0]], "{context}: {id:?} is cut off");
        let grow =
            |near: Vec<usize>, _| all.clone().filter(|&other| near.iter().any(|&own| linked(own, other))).collect();
        let has_within = |hops, wanted: Option<NodeId>| {
            (0..hops)
                .fold(vec![node], grow)
                .into_iter()
                .any(|other| is_dominator(other) && Some(backbone_roles[other].0) == wanted)
        };
        assert!(is_dominator(node) || has_within(2, role.parent), "{context}: {id:?} is not dominated");
        assert!(has_within(3, role.head), "{context}: {id:?} has no clusterhead");
    }
    all.filter(|&node| is_dominator(node)).count()
}

fn backbone_roles(tracks: &[Track], unit_gains_db: &[f64], duration_s: f64) -> Vec<Vec<(NodeId, BackboneRole)>> {
    let links = open_plane(disk(Access::Ideal));
    let scenario = Scenario { warmup_s: 10.0, duration_s, unit_gains_db, ..scenario(&links, tracks) };
    run(&scenario, &[], &named("vsr")).recording.unwrap().roles.into_iter().map(|roles| roles.standings).collect()
}

#[test]
fn backbone_is_connected_and_dominating_and_is_so_again_after_a_dominator_or_the_leader_leaves() {
    let (mut dominators, mut nodes) = (0, 0);
    for seed in 0..10 {
        let points = scattered(seed, 45 + 8 * seed as usize, 1400.0);
        let mut tracks = parked(&points);
        let before = backbone_roles(&tracks, &[], 11.0).remove(10);
        (dominators, nodes) = (dominators + check(&points, &before, &format!("seed {seed}")), nodes + points.len());

        // The one of its rank that the most others hang on.
        let rank = if seed % 2 == 0 { Rank::Dominator } else { Rank::Leader };
        let dependants = |id: &NodeId| before.iter().filter(|(_, other)| other.parent == Some(*id)).count();
        let leaver =
            before.iter().filter(|(_, own)| own.rank == rank).map(|(id, _)| *id).max_by_key(dependants).unwrap();
        let Point { x, y } = points[leaver.index()];
        tracks[leaver.index()] = moving(&[(0.0, x, y), (20.5, x, y)]);
        let after = backbone_roles(&tracks, &[], 31.0);
        assert_eq!((&after[10], after[11].len()), (&before, points.len() - 1));
        check(&points, &after[30], &format!("seed {seed}, without {leaver:?}"));
    }
    assert!(3 * dominators < nodes, "{dominators} of {nodes} are dominators");
}

#[test]
fn roadside_units_are_clusterheads_and_the_first_leads() {
    let points = scattered(3, 80, 1000.0);
    let settled = backbone_roles(&parked(&points), &[0.0; 2], 6.0).remove(5);
    check(&points, &settled, "with units");
    let ranks: Vec<_> = settled[78..].iter().map(|(id, role)| (role.rank, role.head == Some(*id))).collect();
    assert_eq!(ranks, [(Rank::Leader, true), (Rank::Dominator, true)]);
}
