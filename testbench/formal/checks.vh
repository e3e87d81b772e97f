// The three kinds of check. There is no way to assume anything.
//   CLAIM  what is promised, in terms of the ports alone
//   LEMMA  a fact about the inside that makes the claims inductive; it is proved with them
//   COVER  something that the stimulus must see happen, or the claims would be empty

`ifdef FORMAL
`define CLAIM(name, holds) (* check *) wire name = holds; assert property (name);
`define LEMMA(name, holds) `CLAIM(name, holds)
`define COVER(name, happens)
`else
// The delay lets the events of one instant settle.
`define WATCH(name, holds) \
  wire name = holds; \
  always begin \
    wait (!name); \
    #1 if (!name) begin \
      stimulus.broken(`"name`"); \
      wait (name); \
    end \
  end
// No pin may ever be unknown. An inner signal may be, until its block first runs.
`define CLAIM(name, holds) `WATCH(name, (holds) === 1'b1)
`ifdef PLANTED
`define LEMMA(name, holds)
`define COVER(name, happens)
`else
`define LEMMA(name, holds) `WATCH(name, holds)
`define COVER(name, happens) \
  wire name = happens; \
  initial begin \
    #1 stimulus.wanted(`"name`"); \
    do @(negedge clk); while (name !== 1'b1); \
    stimulus.covered(`"name`"); \
  end
`endif
`endif

`define IMPLIES(condition, consequence) (!(condition) || (consequence))
