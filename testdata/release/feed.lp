\ Problem name: feed
Minimize
 cost: 210 maize + 190 barley + 420 soymeal + 150 bran + 60 lime
Subject To
 weight: maize + barley + soymeal + bran + lime = 1
 protein: 9 maize + 11 barley + 46 soymeal + 16 bran >= 18
 fibre: 2 maize + 5 barley + 4 soymeal + 11 bran <= 5
 fat: 4 maize + 2 barley + 2 soymeal + 4 bran >= 3
 calcium_lo: 0.02 maize + 0.06 barley + 0.3 soymeal + 0.13 bran + 38 lime >= 0.8
 calcium_hi: 0.02 maize + 0.06 barley + 0.3 soymeal + 0.13 bran + 38 lime <= 1.2
Bounds
 0 <= bran <= 0.25
End
