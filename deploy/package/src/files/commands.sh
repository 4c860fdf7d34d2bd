#!/usr/bin/env bash
# The commands of flexpool, for the launcher of a checkout and for the installed one. They source it.

usage() {
  cat <<'EOF'
Usage: flexpool COMMAND [OPTIONS]

  demo    take a simulated pool through its days, over a real broker and database
  serve   run the scheduler, with an embedded broker and database unless others are set
  backup  save what serve has stored, also while it runs
  restore put a backup in its place
  plan    plan a day from a file of envelopes
  forecast-load
          forecast a day's load of a grid or a station from its history
  study   find out what a pool will deliver, in closed loop
  inspect show how a file of load, weather or history is read
  agent   the gateway's commands
  heat-pump
          serve a simulated heat pump, to try a gateway on a desk
  keys    make a key pair for a contract with a grid operator
  bench   time the planner against OR-Tools' back ends

Each command explains itself with --help. --version shows the version.
EOF
}

# choose AGENT_JVM_OPTIONS_FILE ARGUMENTS...: sets main and java_options, or ends.
choose() {
  java_options=(-XX:+UseSerialGC)
  case ${2:-} in
    demo)
      main=simulator.demo.DemoCommand
      # The optimising compiler would take a core from the database, the broker and the service.
      java_options+=(-XX:TieredStopAtLevel=1)
      ;;
    study)
      main=simulator.study.StudyCommand
      # A small young generation stays in the processor's cache.
      java_options=(-XX:+UseParallelGC -Xmn128m)
      ;;
    inspect) main=inspection.InspectCommand ;;
    serve)
      main=stack.ServeCommand
      # Short of memory, the broker would live on without working.
      java_options+=(-XX:+ExitOnOutOfMemoryError)
      # The optimising compiler would take a core just when all gateways connect. The service has its own JVM.
      java_options+=(-XX:TieredStopAtLevel=1)
      ;;
    backup) main=stack.BackupCommand ;;
    restore) main=stack.RestoreCommand ;;
    bench) main=planner.bench.BenchCommand java_options=(-XX:+UseParallelGC -Xms3g -Xmx3g -XX:+AlwaysPreTouch) ;;
    keys) main=protocols.cli.KeysCommand ;;
    heat-pump) main=agent.cli.HeatPumpCommand\$Alone ;;
    forecast-load) main=planner.cli.ForecastLoadCommand ;;
    plan) main=planner.cli.PlanCommand ;;
    agent)
      main=agent.cli.AgentCommand
      java_options=("@$1")
      # Reading a long history takes more memory than running does, and is too brief to wait for the compiler.
      [ "${3:-}" = run ] || java_options+=(-Xmx256m -XX:CompileThresholdScaling=1)
      ;;
    --version) exec "$0" agent --version ;;
    -h | --help | help) usage; exit 0 ;;
    "") usage >&2; exit 2 ;;
    *) printf 'error: unknown command %q\n\n' "$2" >&2; usage >&2; exit 2 ;;
  esac
  java=${JAVA_HOME:+$JAVA_HOME/bin/}java
  command -v "$java" >/dev/null || { echo "error: flexpool needs Java, 17 or later" >&2; exit 1; }
}

# launch PROPERTY CLASSPATH ARGUMENTS...: becomes the chosen command.
launch() {
  # shellcheck disable=SC2086 # FLEXPOOL_JAVA_OPTS is a list of words
  exec "$java" "${java_options[@]}" "-D$1" ${FLEXPOOL_JAVA_OPTS:-} -cp "$2" "io.flexpool.$main" "${@:3}"
}
