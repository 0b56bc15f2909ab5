import { Button } from "@mantine/core";
import { Component, type ReactNode } from "react";
import { Doorway } from "@/components/Doorway";

/** The usual cause is a part of the app that cannot be fetched, after an upgrade or a network fault. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { failed: boolean }> {
  state = { failed: false };

  static getDerivedStateFromError() {
    return { failed: true };
  }

  render() {
    if (!this.state.failed) return this.props.children;
    return (
      <Doorway
        title="This page did not load"
        lead="Stagedoor may have been upgraded, or the connection dropped."
      >
        <Button size="md" onClick={() => location.reload()}>
          Reload
        </Button>
      </Doorway>
    );
  }
}
