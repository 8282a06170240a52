function names = allocation_fields()
names = {'owner', 'pairPower', 'cellularPower', 'split', 'unserved'};
end
