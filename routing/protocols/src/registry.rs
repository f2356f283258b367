//! The list of protocols. A line here puts one into the study file, the command line and the window.

use serde::{Deserialize, Serialize};

use crate::unicast::{gsr, mirp, vsr};
use crate::{Field, Form, Parameters, Protocol};

/// Runs code that is generic over the protocol, for a protocol that is chosen at run time.
pub trait ProtocolVisitor {
    type Output;

    fn visit<P: Protocol>(self, params: &P::Params) -> Self::Output;
}

macro_rules! protocols {
    ($($module:ident::$protocol:ident, $name:literal, $title:literal, $summary:literal;)*) => {
        /// A protocol with its parameters, as a study lists it.
        #[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
        pub enum ProtocolSpec {
            $($protocol(crate::unicast::$module::Params),)*
        }

        impl ProtocolSpec {
            /// Every protocol, with its default parameters.
            pub fn all() -> Vec<Self> {
                vec![$(Self::$protocol(Default::default()),)*]
            }

            /// As the command line and the JSON output spell it.
            pub fn name(&self) -> &'static str {
                match self { $(Self::$protocol(_) => $name,)* }
            }

            pub fn title(&self) -> &'static str {
                match self { $(Self::$protocol(_) => $title,)* }
            }

            pub fn summary(&self) -> &'static str {
                match self { $(Self::$protocol(_) => $summary,)* }
            }

            pub fn needs_streets(&self) -> bool {
                match self { $(Self::$protocol(_) => crate::unicast::$module::$protocol::NEEDS_STREETS,)* }
            }

            /// Whether it needs to be told where a destination is.
            pub fn uses_positions(&self) -> bool {
                match self { $(Self::$protocol(_) => crate::unicast::$module::$protocol::USES_POSITIONS,)* }
            }

            /// Whether its nodes hold beliefs about the streets, which a run scores against the ground truth.
            pub fn has_beliefs(&self) -> bool {
                match self { $(Self::$protocol(_) => crate::unicast::$module::$protocol::HAS_BELIEFS,)* }
            }

            pub fn accept<V: ProtocolVisitor>(&self, visitor: V) -> V::Output {
                match self { $(Self::$protocol(params) => visitor.visit::<crate::unicast::$module::$protocol>(params),)* }
            }
        }

        impl Parameters for ProtocolSpec {
            fn fields(&mut self) -> Vec<Field<'_>> {
                match self { $(Self::$protocol(params) => params.fields(),)* }
            }

            fn extensions(&self) -> Vec<&'static str> {
                match self { $(Self::$protocol(params) => params.extensions(),)* }
            }
        }
    };
}

protocols! {
    cbf::Cbf, "cbf", "CBF", "Contention-based forwarding: no beacons; the best-placed receiver passes the packet on.";
    gpcr::Gpcr, "gpcr", "GPCR", "Greedy perimeter coordinator routing: along streets, turning at junctions, and round local maxima.";
    mirp::Mirp, "mirp", "MIRP", "Map information routing: a master at each junction tests its streets and directs packets.";
    river::River, "river", "RIVER", "Reliable inter-vehicular routing: source routes over the streets that lately carried packets.";
    greedy::Greedy, "greedy", "Greedy", "Greedy forwarding with beacons: always to the known neighbour nearest the destination.";
    gpsr::Gpsr, "gpsr", "GPSR", "Greedy perimeter stateless routing: greedy, and round local maxima on a planar graph of radio links.";
    gsr::Gsr, "gsr", "GSR", "Geographic source routing: along the shortest way by street, whatever its traffic.";
    aodv::Aodv, "aodv", "AODV", "On-demand distance vector routing: floods a request for a route, and uses no positions.";
    pbr_dv::PbrDv, "pbr-dv", "PBR-DV", "Position-based routing with distance vectors: greedy, and a small flood finds the way round a local maximum.";
    cbdv::Cbdv, "cbdv", "CBDV", "Contention-based distance vector routing: CBF, and a flood finds the way round a local maximum.";
    dsr::Dsr, "dsr", "DSR", "Dynamic source routing: floods a request, writes the route into each packet, and uses no positions.";
    vsr::Vsr, "vsr", "VSR", "Virtual structure routing: a backbone finds routes from cluster to cluster, without positions.";
    flood::Flood, "flood", "Flooding", "Every vehicle repeats every packet once: the simplest way, and the most costly.";
    star::Star, "star", "STAR", "Spatial and traffic aware routing: a few junctions at a time, over the streets that beacons report to be busy.";
}

impl ProtocolSpec {
    /// The published form of each protocol that goes beyond its paper by default.
    pub fn published_forms() -> [Self; 3] {
        let form = Form::Published;
        [
            Self::Mirp(mirp::Params { form, ..Default::default() }),
            Self::Gsr(gsr::Params { past_anchor: false, beyond_anchor: false, ..Default::default() }),
            Self::Vsr(vsr::Params { form, ..Default::default() }),
        ]
    }

    /// All that can be chosen by [a name](Self::choice_name).
    pub fn choices() -> Vec<Self> {
        Self::all().into_iter().chain(Self::published_forms()).collect()
    }

    /// Its [name](Self::name), or that of its published form.
    pub fn choice_name(&self) -> &'static str {
        match self {
            Self::Mirp(mirp::Params { form: Form::Published, .. }) => "mirp-published",
            Self::Vsr(vsr::Params { form: Form::Published, .. }) => "vsr-published",
            Self::Gsr(gsr::Params { past_anchor: false, beyond_anchor: false, .. }) => "gsr-published",
            _ => self.name(),
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::choices().into_iter().find(|spec| spec.choice_name().eq_ignore_ascii_case(name))
    }

    /// How it stands to its paper, for its label. `None` for a protocol that has no extension, on or by default.
    pub fn form_label(&self) -> Option<&'static str> {
        let is_extended_by_default = Self::published_forms().iter().any(|other| other.name() == self.name());
        if self.extensions().is_empty() { is_extended_by_default.then_some("as published") } else { Some("extended") }
    }
}
