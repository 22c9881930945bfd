//! The facts that timings depend on. None of them names a host or a user.

use serde::{Deserialize, Serialize};
use sysinfo::{CpuRefreshKind, RefreshKind, System};
use transect_core::lanes::Backend;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Machine {
    cpu: String,
    /// The cores that the process may use.
    cores: usize,
    /// What `auto` stands for.
    simd: String,
    os: String,
}

impl Machine {
    pub fn this() -> Self {
        let wanted = RefreshKind::nothing().with_cpu(CpuRefreshKind::nothing());
        let system = System::new_with_specifics(wanted);
        let brand = system.cpus().first().map(|cpu| cpu.brand().trim());
        let os = System::long_os_version().unwrap_or_else(|| std::env::consts::OS.to_owned());
        Self {
            cpu: brand.filter(|brand| !brand.is_empty()).unwrap_or("unknown").to_owned(),
            cores: std::thread::available_parallelism().map_or(1, usize::from),
            simd: Backend::best().name().to_owned(),
            os: format!("{os}, {}", std::env::consts::ARCH),
        }
    }

    /// Each fact with its name, for a reader.
    pub fn facts(&self) -> Vec<(String, String)> {
        let Self { cpu, cores, simd, os } = self.clone();
        let facts = [("CPU", cpu), ("cores", cores.to_string()), ("back end", simd), ("OS", os)];
        facts.map(|(name, value)| (name.to_owned(), value)).into()
    }
}
