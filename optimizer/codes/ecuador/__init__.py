"""Ecuador: NEC-SE-DS 2015, with members to ACI 318 as NEC-SE-HM amends it."""
