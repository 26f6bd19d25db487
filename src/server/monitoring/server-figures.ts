import { Counter, Gauge, Registry } from './prometheus.js';

export interface ServerCounts {
  readonly threadDeaths: number;
  readonly openRepositories: number;
}

/** The figures for Prometheus that all repositories have a part in. */
export class ServerFigures {
  constructor(private readonly counts: () => ServerCounts) {}

  text(): Promise<string> {
    const registry = new Registry();
    const gauge = (name: string, help: string) => new Gauge({ name, help, registers: [registry] });
    const counter = (name: string, help: string) => new Counter({ name, help, registers: [registry] });
    const { threadDeaths, openRepositories } = this.counts();
    const { user, system } = process.cpuUsage();

    counter('trimaran_thread_deaths_total', 'Worker threads that have died.').inc(threadDeaths);
    gauge('trimaran_open_repositories', 'Open repositories besides the default one.').set(openRepositories);
    gauge('process_resident_memory_bytes', 'Resident memory, mapped pages included.').set(process.memoryUsage.rss());
    counter('process_cpu_seconds_total', 'User and system time of all threads.').inc((user + system) / 1e6);
    gauge('process_start_time_seconds', 'When the process started.').set(performance.timeOrigin / 1000);
    return registry.metrics();
  }
}
