//! AXI4-Lite and APB, and register files behind them.
